package dev.ogive.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;

/** The real keys that ship in the jar, and absent keys to go with them. */
final class DemoKeys {
  static final String CREDIT =
      "from routeviews.org, DB-IP.com (https://db-ip.com) and nro.net, under CC BY 4.0";
  static final int VALUE_BYTES = 100;

  private final SplittableRandom random = new SplittableRandom(2018);
  private final long[] sorted;

  /** Takes the first {@code limit} keys. */
  DemoKeys(int limit) throws IOException {
    InputStream packed = requireNonNull(DemoKeys.class.getResourceAsStream("ipv4-ranges.u64.gz"));
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(new GZIPInputStream(packed), UTF_8))) {
      sorted = lines.lines().limit(limit).mapToLong(Long::parseLong).toArray();
    }
  }

  /** Every key, in a new random order. */
  byte[][] shuffled() {
    long[] numbers = sorted.clone();
    for (int i = numbers.length - 1; i > 0; i--) {
      int other = random.nextInt(i + 1);
      long moved = numbers[i];
      numbers[i] = numbers[other];
      numbers[other] = moved;
    }
    return Arrays.stream(numbers).mapToObj(DemoKeys::key).toArray(byte[][]::new);
  }

  byte[][] present(int count) {
    return random
        .ints(count, 0, sorted.length)
        .mapToObj(i -> key(sorted[i]))
        .toArray(byte[][]::new);
  }

  /** Addresses from all over the keys' range that start no range. Each call draws afresh. */
  byte[][] absent(int count) {
    return LongStream.generate(() -> random.nextLong(sorted[0], sorted[sorted.length - 1]))
        .filter(number -> Arrays.binarySearch(sorted, number) < 0)
        .limit(count)
        .mapToObj(DemoKeys::key)
        .toArray(byte[][]::new);
  }

  private static byte[] key(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }

  /** Differs from key to key, so that a wrong entry shows. */
  static byte[] valueOf(byte[] key) {
    byte[] value = new byte[VALUE_BYTES];
    new SplittableRandom(ByteBuffer.wrap(key).getLong()).nextBytes(value);
    return value;
  }
}
