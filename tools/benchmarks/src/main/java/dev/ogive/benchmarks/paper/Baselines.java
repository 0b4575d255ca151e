package dev.ogive.benchmarks.paper;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongPgmIndex;
import dev.ogive.index.internal.LookupTimer.Candidate;
import java.util.Arrays;

/** The paper's alternatives to a B-tree, and HPPC's PGM index. Probes are stored keys. */
final class Baselines {
  private static final int TABLE_STEP = 64;
  private static final int MAX_INTERPOLATIONS = 6;

  private Baselines() {}

  static Candidate pgm(long[] keys, long[] probes, int epsilon) {
    LongArrayList shared = new LongArrayList(0);
    shared.buffer = keys;
    shared.elementsCount = keys.length;
    LongPgmIndex index =
        new LongPgmIndex.LongBuilder().setSortedKeys(shared).setEpsilon(epsilon).build();
    return new Candidate(
        "PGM, epsilon " + epsilon,
        index.ramBytesAllocated(),
        (from, to) -> {
          int sum = 0;
          for (int i = from; i < to; i++) {
            sum += index.indexOf(probes[i]);
          }
          return sum;
        });
  }

  /** Every 64th key, and every 64th of those. Binary search at the top, and a scan below it. */
  static Candidate lookUpTable(long[] keys, long[] probes) {
    long[] middle = everyNth(keys, TABLE_STEP);
    long[] top = everyNth(middle, TABLE_STEP);
    return new Candidate(
        "look-up table",
        (long) Long.BYTES * (middle.length + top.length),
        (from, to) -> {
          int sum = 0;
          for (int i = from; i < to; i++) {
            int found = Arrays.binarySearch(top, probes[i]);
            int block = scan(middle, (found < 0 ? -found - 2 : found) * TABLE_STEP, probes[i]);
            sum += scan(keys, block * TABLE_STEP, probes[i]);
          }
          return sum;
        });
  }

  /** The last key at or below the probe. Java 17 has no AVX scan, so it steps by cache lines. */
  private static int scan(long[] keys, int from, long key) {
    int at = from;
    while (at + 8 < keys.length && keys[at + 8] <= key) {
      at += 8;
    }
    while (at + 1 < keys.length && keys[at + 1] <= key) {
      at++;
    }
    return at;
  }

  /** A tree of fixed height that takes about {@code bytes}, searched by interpolation. */
  static Candidate interpolationTree(long[] keys, long[] probes, long bytes) {
    int pageKeys = (int) Math.max(2, (long) Long.BYTES * keys.length / bytes);
    long[] middle = everyNth(keys, pageKeys);
    int fanOut = (int) Math.sqrt(middle.length) + 1;
    long[] top = everyNth(middle, fanOut);
    return new Candidate(
        "interpolation B-tree",
        (long) Long.BYTES * (middle.length + top.length),
        (from, to) -> {
          int sum = 0;
          for (int i = from; i < to; i++) {
            int node = interpolate(top, 0, top.length, probes[i]);
            int page = interpolate(middle, node * fanOut, fanOut, probes[i]);
            sum += interpolate(keys, page * pageKeys, pageKeys, probes[i]);
          }
          return sum;
        });
  }

  /** The last key at or below the probe. Binary search ends it where interpolation crawls. */
  private static int interpolate(long[] keys, int from, int length, long key) {
    int low = from;
    int high = Math.min(from + length, keys.length) - 1;
    if (keys[high] <= key) {
      return high;
    }
    for (int step = 0; step < MAX_INTERPOLATIONS && high - low > 1; step++) {
      double share =
          ((double) key - (double) keys[low]) / ((double) keys[high] - (double) keys[low]);
      int guess = Math.min(high - 1, low + Math.max(1, (int) (share * (high - low))));
      if (keys[guess] > key) {
        high = guess;
      } else if (keys[guess + 1] > key) {
        return guess;
      } else {
        low = guess + 1;
      }
    }
    int found = Arrays.binarySearch(keys, low, high, key);
    return found < 0 ? -found - 2 : found;
  }

  private static long[] everyNth(long[] keys, int step) {
    long[] chosen = new long[(keys.length + step - 1) / step];
    Arrays.setAll(chosen, i -> keys[i * step]);
    return chosen;
  }
}
