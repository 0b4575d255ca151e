package dev.ogive.index.internal;

import java.util.function.IntPredicate;

/** Searches that are specialised for longs. */
final class LongSearch {
  /** The keys in a cache line. */
  static final int LINE_KEYS = 8;

  private LongSearch() {}

  private static IntPredicate below(long[] keys, long key) {
    return i -> keys[i] < key;
  }

  static int lowerBound(Search search, long[] keys, long key, long guess) {
    return search == Search.SCAN
        ? scan(keys, key, Search.scanStart(guess))
        : search.lowerBound(below(keys, key), keys.length, guess);
  }

  /** {@link Search#SCAN}, with no branch inside the last line. */
  private static int scan(long[] keys, long key, int position) {
    int at = position;
    if (keys[at] < key) {
      int last = Math.min(keys.length - LINE_KEYS - Search.MAX_SCAN, at) + Search.MAX_SCAN;
      for (; at < last; at += LINE_KEYS) {
        if (keys[at + LINE_KEYS] >= key) {
          return inLine(keys, at + 1, key);
        }
      }
    } else {
      int first = Math.max(LINE_KEYS, at - Search.MAX_SCAN);
      for (; at >= first; at -= LINE_KEYS) {
        if (keys[at - LINE_KEYS] < key) {
          return inLine(keys, at - LINE_KEYS + 1, key);
        }
      }
    }
    return Search.gallop(below(keys, key), keys.length, at, Search.MAX_SCAN / 2);
  }

  /** The lower bound, given that it is among the eight positions from {@code from}. */
  static int inLine(long[] keys, int from, long key) {
    int at = from + (4 & less(keys[from + 3], key));
    at += 2 & less(keys[at + 1], key);
    return at - less(keys[at], key);
  }

  /** All ones if {@code a < b}. Where subtraction overflows, the sign of {@code a} decides. */
  private static int less(long a, long b) {
    long difference = a - b;
    return (int) ((difference ^ ((a ^ b) & (difference ^ a))) >> 63);
  }

  /** Binary search of {@code length >= 1} keys by conditional moves, which suits keys in cache. */
  static int bisectCached(long[] keys, int from, int length, long key) {
    int base = from;
    for (int left = length; left > 1; ) {
      int half = left >>> 1;
      base = keys[base + half] < key ? base + half : base;
      left -= half;
    }
    return base - less(keys[base], key);
  }

  /** Binary search by branches, past which the processor loads ahead. */
  static int bisect(long[] keys, int from, int to, long key) {
    return Search.bisect(below(keys, key), from, to);
  }
}
