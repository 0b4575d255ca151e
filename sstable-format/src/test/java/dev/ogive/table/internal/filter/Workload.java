package dev.ogive.table.internal.filter;

import static dev.ogive.table.KeyShape.number;
import static dev.ogive.table.KeyShape.text;

import dev.ogive.table.KeyShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Function;

/** Keys and misses that differ in a known way, so that a known kind of filter should win. */
public enum Workload {
  /** Two languages with the same letters. */
  LANGUAGES(
      r -> word(r, "th", "ing", "sh", "ea", "ly"), r -> word(r, "ch", "ung", "ei", "en", "z")),
  /** Keys are multiples of 256, as the starts of address ranges are. */
  ALIGNED(r -> number((long) r.nextInt(1 << 24) << 8), r -> number(r.nextInt() & 0xFFFFFFFFL)),
  /** Nine keys in ten lie in a scattered eighth of the range. */
  BUSY_RANGES(r -> scattered(r, 256, r.nextInt(10) == 0 ? 1 : 8), r -> scattered(r, 256, 1)),
  /** All keys lie in many narrow islands. */
  ISLANDS(r -> scattered(r, 16_384, 6), r -> scattered(r, 16_384, 1)),
  RANDOM(KeyShape.UUID_BYTES::next, KeyShape.UUID_BYTES::next);

  private final Function<Random, byte[]> key;
  private final Function<Random, byte[]> miss;

  Workload(Function<Random, byte[]> key, Function<Random, byte[]> miss) {
    this.key = key;
    this.miss = miss;
  }

  public List<byte[]> keys(int draws) {
    Random random = new Random(1);
    TreeSet<byte[]> keys = new TreeSet<>(Arrays::compareUnsigned);
    for (int i = 0; i < draws; i++) {
      keys.add(key.apply(random));
    }
    return new ArrayList<>(keys);
  }

  public List<byte[]> misses(List<byte[]> keys, int count, long seed) {
    return absent(keys, count, seed, miss);
  }

  /** Misses drawn just as the keys were: the worst that a shift in look-ups can bring. */
  public List<byte[]> lookalikes(List<byte[]> keys, int count) {
    return absent(keys, count, 99, key);
  }

  static List<byte[]> absent(
      List<byte[]> keys, int count, long seed, Function<Random, byte[]> generator) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    List<byte[]> absent = new ArrayList<>();
    while (absent.size() < count) {
      byte[] probe = generator.apply(random);
      int place = -Collections.binarySearch(keys, probe, Arrays::compareUnsigned) - 1;
      if (place > 0 && place < keys.size()) {
        absent.add(probe);
      }
    }
    return absent;
  }

  private static byte[] word(Random random, String... syllables) {
    StringBuilder word = new StringBuilder();
    for (int i = 4 + random.nextInt(4); i > 0; i--) {
      word.append((char) ('a' + random.nextInt(26)));
      word.append(random.nextInt(3) == 0 ? "" : syllables[random.nextInt(syllables.length)]);
    }
    return text(word.toString());
  }

  /** A number in one of those equal parts of the range that a hash keeps, one in {@code oneIn}. */
  private static byte[] scattered(Random random, int parts, int oneIn) {
    int part;
    do {
      part = random.nextInt(parts);
    } while (new SplittableRandom(part).nextInt(oneIn) != 0);
    return number(part * 1_000_003L + random.nextInt(1_000_003));
  }
}
