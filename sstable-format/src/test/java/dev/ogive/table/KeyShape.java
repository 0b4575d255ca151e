package dev.ogive.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Function;

/** Seeded keys in the shapes that services use, and in those that break indexes. */
public enum KeyShape {
  LOGNORMAL(r -> number((long) (Math.exp(2 * r.nextGaussian()) * 1e9))),
  UUID_BYTES(r -> bytes(r, 16)),
  UUID_TEXT(r -> text(new UUID(r.nextLong(), r.nextLong()).toString())),
  YCSB(r -> text("user" + (r.nextLong() >>> 1))),
  COMPOSITE(r -> text("tenant/%04d/order/%010d".formatted(skewed(r, 2000), r.nextInt(1 << 20)))),
  OUTLIERS(r -> number(r.nextInt(500) == 0 ? -1L - r.nextInt(1 << 20) : r.nextInt(100_000))),
  DENSE_IDS(r -> number(r.nextInt(30_000))),
  LONGITUDES(r -> number(skewed(r, 60) * 60_000_000L + 10L * skewed(r, 1_000_000))),
  EVENT_TIMES(
      r -> number(r.nextInt(40) * 31_536_000_000L + (1L << r.nextInt(30)) + r.nextInt(999))),
  ADDRESS_RANGES(r -> number((long) skewed(r, 220) << 24 | r.nextInt(4096) << 4 * r.nextInt(4))),
  WORDS(r -> text(word(r))),
  URLS(r -> text("https://example.org/docs/1.0/" + path(r) + ".html#" + word(r))),
  /** 0, 2^64 - 1, and neighbours that a double cannot tell apart. */
  EXTREME_NUMBERS(r -> number(((long) r.nextInt(4) << 62) + r.nextInt(4001) - 2000)),
  /** The empty key, and keys that differ only in trailing zeros or at the sign bit. */
  EDGE_BYTES(r -> drawn(r, r.nextInt(9), 0, 0, 'a', 0x6E, 0x96, 0xFE, 0xFF, 0xFF)),
  /** Each key is nearly a prefix of the next, which makes a trie as deep as it can be. */
  NESTED(r -> join(drawn(r, r.nextInt(1500), r.nextInt(2)), drawn(r, r.nextInt(3), 0, 1, 2))),
  /** Keys of 128, 780 and 65,536 bytes that differ only at their ends. */
  LONG_KEYS(KeyShape::longKey);

  private final Function<Random, byte[]> generator;

  KeyShape(Function<Random, byte[]> generator) {
    this.generator = generator;
  }

  public byte[] next(Random random) {
    return generator.apply(random);
  }

  /** The distinct keys among {@code draws} draws, sorted. */
  public List<byte[]> sorted(int draws, long seed) {
    Random random = new Random(seed);
    TreeSet<byte[]> keys = new TreeSet<>(Arrays::compareUnsigned);
    for (int i = 0; i < draws; i++) {
      keys.add(next(random));
    }
    return new ArrayList<>(keys);
  }

  /** A key close to {@code key}: cut short, extended, or with one byte changed. */
  public static byte[] near(byte[] key, Random random) {
    int choice = random.nextInt(4);
    if (choice == 0 || key.length == 0) {
      return key.length >= 65_536 ? key : join(key, drawn(random, 1, 0, 0, 'm', 0xFF));
    }
    if (choice == 1) {
      return Arrays.copyOf(key, random.nextInt(key.length));
    }
    byte[] changed = key.clone();
    int at = choice == 2 ? key.length - 1 : random.nextInt(key.length);
    changed[at] += (byte) (random.nextBoolean() ? random.nextInt(3) - 1 : random.nextInt());
    return changed;
  }

  public static byte[] number(long value) {
    return ByteBuffer.allocate(Long.BYTES).putLong(value).array();
  }

  public static byte[] text(String value) {
    return value.getBytes(UTF_8);
  }

  public static byte[] bytes(Random random, int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  private static int skewed(Random random, int bound) {
    return (int) (bound * Math.pow(random.nextDouble(), 4));
  }

  private static String word(Random random) {
    String[] parts = {
      "re", "in", "a", "con", "ter", "ation", "s", "o", "Mc", "ly", "'s", "é", "qu", "zy", "ph"
    };
    StringBuilder word = new StringBuilder();
    for (int i = random.nextInt(6); i >= 0; i--) {
      word.append(parts[skewed(random, parts.length)]).append((char) ('a' + skewed(random, 26)));
    }
    return word.toString();
  }

  private static String path(Random random) {
    String[] folders = {"core/arch/x86_64", "core/num", "std/collections/hash_map", "std", "book"};
    return folders[skewed(random, folders.length)] + "/struct.Item" + skewed(random, 300);
  }

  private static byte[] longKey(Random random) {
    int length = random.nextInt(200) == 0 ? 65_536 : random.nextBoolean() ? 128 : 780;
    byte[] key = new byte[length];
    Arrays.fill(key, (byte) 'k');
    key[length - 2] = (byte) random.nextInt();
    key[length - 1] = (byte) random.nextInt();
    return key;
  }

  private static byte[] drawn(Random random, int length, int... alphabet) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) alphabet[random.nextInt(alphabet.length)];
    }
    return bytes;
  }

  private static byte[] join(byte[] head, byte[] tail) {
    return ByteBuffer.allocate(head.length + tail.length).put(head).put(tail).array();
  }
}
