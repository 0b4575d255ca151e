package dev.ogive.internal.memtable;

import java.util.Arrays;

/**
 * Sorts anchors by key: a radix sort on their eight-byte heads, then on the next eight bytes where
 * heads tie. It reads each key once for each round, instead of once for each comparison.
 */
final class KeySorter {
  private static final int MAX_INSERTION_SORT = 24;

  /** Keys that tie for longer than this are compared whole, which bounds the recursion. */
  private static final int MAX_ROUNDS = 16;

  private final Arena arena;
  private final long[] heads;
  private final int[] anchors;
  private final long[] spareHeads;
  private final int[] spareAnchors;

  private KeySorter(Arena arena, int[] anchors) {
    this.arena = arena;
    this.anchors = anchors;
    heads = new long[anchors.length];
    spareHeads = new long[anchors.length];
    spareAnchors = new int[anchors.length];
  }

  /** Sorts distinct keys that share {@code skip} bytes, and returns their heads after those. */
  static long[] sort(Arena arena, int[] anchors, int skip) {
    KeySorter sorter = new KeySorter(arena, anchors);
    sorter.sortFromByte(0, anchors.length, skip, 0);
    return sorter.heads;
  }

  private void sortFromByte(int from, int to, int skip, int round) {
    for (int i = from; i < to; i++) {
      heads[i] = arena.head(anchors[i], skip);
    }
    sortByHead(from, to);
    for (int start = from, end; start < to; start = end) {
      long head = heads[start];
      end = start + 1;
      while (end < to && heads[end] == head) {
        end++;
      }
      if (end - start > 1) {
        if (round < MAX_ROUNDS) {
          sortFromByte(start, end, skip + Long.BYTES, round + 1);
          Arrays.fill(heads, start, end, head);
        } else {
          sortByWholeKey(start, end);
        }
      }
    }
  }

  private void sortByHead(int from, int to) {
    if (to - from <= MAX_INSERTION_SORT) {
      insertionSort(from, to);
      return;
    }
    long differing = 0;
    boolean sorted = true;
    for (int i = from + 1; i < to; i++) {
      differing |= heads[i] ^ heads[from];
      sorted &= heads[i - 1] <= heads[i];
    }
    if (sorted) {
      return;
    }
    int digitBits = Math.min(11, Integer.SIZE - 2 - Integer.numberOfLeadingZeros(to - from));
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(differing) - digitBits);
    int start = from;
    for (int end : distribute(from, to, shift, 1 << digitBits)) {
      sortByHead(start, end);
      start = end;
    }
  }

  /** Groups a range by one digit of the heads, and returns where each group ends. */
  private int[] distribute(int from, int to, int shift, int radix) {
    int[] next = new int[radix];
    for (int i = from; i < to; i++) {
      next[digit(heads[i], shift, radix)]++;
    }
    for (int digit = 0, start = from; digit < radix; digit++) {
      int count = next[digit];
      next[digit] = start;
      start += count;
    }
    for (int i = from; i < to; i++) {
      int place = next[digit(heads[i], shift, radix)]++;
      spareHeads[place] = heads[i];
      spareAnchors[place] = anchors[i];
    }
    System.arraycopy(spareHeads, from, heads, from, to - from);
    System.arraycopy(spareAnchors, from, anchors, from, to - from);
    return next;
  }

  private static int digit(long head, int shift, int radix) {
    return (int) ((head ^ Long.MIN_VALUE) >>> shift) & (radix - 1);
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long head = heads[i];
      int anchor = anchors[i];
      int place = i;
      for (; place > from && heads[place - 1] > head; place--) {
        heads[place] = heads[place - 1];
        anchors[place] = anchors[place - 1];
      }
      heads[place] = head;
      anchors[place] = anchor;
    }
  }

  private void sortByWholeKey(int from, int to) {
    int[] sorted =
        Arrays.stream(anchors, from, to)
            .boxed()
            .sorted(arena::compareKeys)
            .mapToInt(Integer::intValue)
            .toArray();
    System.arraycopy(sorted, 0, anchors, from, sorted.length);
  }
}
