package dev.ogive.benchmarks.paper;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Distinct lognormal keys as bare longs, since the paper's 190 million are too many to box. */
final class Lognormal {
  static final int MAX_KEYS = 250_000_000;

  private Lognormal() {}

  /** Reads them from the cache directory, or else makes them and leaves them there. */
  static long[] keys(int count, @Nullable Path cache) throws IOException {
    if (cache == null) {
      return generate(count);
    }
    Path file = cache.resolve("lognormal-" + count + ".longs");
    if (!Files.exists(file)) {
      Path partial = Files.createTempFile(Files.createDirectories(cache), "lognormal", ".partial");
      try (FileChannel out =
          FileChannel.open(partial, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
        mapped(out, MapMode.READ_WRITE, count).put(generate(count));
      }
      Files.move(partial, file);
    }
    long[] keys = new long[count];
    try (FileChannel in = FileChannel.open(file)) {
      mapped(in, MapMode.READ_ONLY, count).get(keys);
    }
    return keys;
  }

  private static LongBuffer mapped(FileChannel file, MapMode mode, int count) throws IOException {
    return file.map(mode, 0, (long) Long.BYTES * count)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asLongBuffer();
  }

  /** A key that is taken moves up to the next free number. */
  private static long[] generate(int count) {
    SplittableRandom random = new SplittableRandom(42);
    long[] keys = new long[count];
    Arrays.setAll(keys, i -> (long) (Math.exp(2 * random.nextGaussian()) * 1e9));
    Arrays.sort(keys);
    for (int i = 1; i < count; i++) {
      keys[i] = Math.max(keys[i], keys[i - 1] + 1);
    }
    return keys;
  }
}
