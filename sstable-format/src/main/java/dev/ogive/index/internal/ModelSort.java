package dev.ogive.index.internal;

import dev.ogive.table.internal.model.family.Examples;
import dev.ogive.table.internal.model.family.Model;
import dev.ogive.table.internal.model.family.ModelFamily;
import java.util.Arrays;

/**
 * Sorts by predicting ranks. A histogram of a sample deals the keys into buckets of like size, a
 * line through each bucket's extremes puts them nearly in place, and insertion sort does the rest.
 * Both models are monotone. Keys that several lines fail to spread get a comparison sort.
 */
public final class ModelSort {
  private static final int MAX_INSERTION_SORT = 24;
  private static final int MIN_KEYS_FOR_HISTOGRAM = 1 << 15;
  private static final int SAMPLE_KEYS = 2048;
  private static final int BUCKETS = 512;
  private static final int MAX_SLOTS = 2048;
  private static final int MAX_LINES = 4;
  private static final ModelFamily ROOT = new ModelFamily(ModelFamily.Kind.HISTOGRAM, 0, BUCKETS);

  private final long[] keys;
  private final long[] spare;
  private final char[] buckets;

  private ModelSort(long[] keys, int count) {
    this.keys = keys;
    spare = new long[count];
    buckets = new char[count];
  }

  /** As {@link Arrays#sort(long[], int, int)}, with 10 bytes of working space a key. */
  public static void sort(long[] keys, int from, int to) {
    if (to - from <= MAX_INSERTION_SORT) {
      insertionSort(keys, from, to);
    } else if (to - from < MIN_KEYS_FOR_HISTOGRAM) {
      new ModelSort(keys, to - from).sortByLine(from, to, MAX_LINES);
    } else {
      new ModelSort(keys, to - from).sortByHistogram(from, to);
    }
  }

  private void sortByHistogram(int from, int to) {
    // Input that is already in order is common, and the first descent ends this look.
    int ascending = from + 1;
    while (ascending < to && keys[ascending - 1] <= keys[ascending]) {
      ascending++;
    }
    if (ascending == to) {
      return;
    }
    long[] sample = new long[SAMPLE_KEYS];
    Arrays.setAll(sample, i -> keys[from + (int) ((long) i * (to - from) / SAMPLE_KEYS)]);
    Arrays.sort(sample);
    LongScale scale = LongScale.of(sample);
    double[] codes = Arrays.stream(sample).mapToDouble(scale::code).toArray();
    double[] ranks = new double[SAMPLE_KEYS];
    Arrays.setAll(ranks, i -> (double) i * BUCKETS / SAMPLE_KEYS);
    Model model = ROOT.fit(Examples.ofCodes(codes, ranks));
    for (int i = from; i < to; i++) {
      buckets[i - from] = (char) model.predict(scale.code(keys[i]), Model.NO_BYTES);
    }
    deal(from, to, BUCKETS, MAX_LINES);
  }

  private void sortByLine(int from, int to, int linesLeft) {
    long low = keys[from];
    long high = low;
    for (int i = from + 1; i < to; i++) {
      low = Math.min(low, keys[i]);
      high = Math.max(high, keys[i]);
    }
    if (linesLeft == 0 || high - low <= 0) {
      Arrays.sort(keys, from, to);
      return;
    }
    int slots = Math.min(to - from, MAX_SLOTS);
    double slope = (slots - 1) / (double) (high - low);
    for (int i = from; i < to; i++) {
      buckets[i - from] = (char) (slope * (double) (keys[i] - low));
    }
    deal(from, to, slots, linesLeft - 1);
  }

  /** Groups the keys by {@link #buckets}, and sorts each group. */
  private void deal(int from, int to, int bucketCount, int linesLeft) {
    int[] ends = new int[bucketCount + 1];
    for (int i = 0; i < to - from; i++) {
      ends[buckets[i] + 1]++;
    }
    for (int bucket = 1; bucket < bucketCount; bucket++) {
      ends[bucket] += ends[bucket - 1];
    }
    for (int i = 0; i < to - from; i++) {
      spare[ends[buckets[i]]++] = keys[from + i];
    }
    System.arraycopy(spare, 0, keys, from, to - from);
    // Small groups side by side share one pass of insertion sort.
    int unsorted = from;
    for (int bucket = 0, start = from; bucket < bucketCount; start = from + ends[bucket++]) {
      int end = from + ends[bucket];
      if (end - start > MAX_INSERTION_SORT) {
        insertionSort(keys, unsorted, start);
        sortByLine(start, end, linesLeft);
        unsorted = end;
      }
    }
    insertionSort(keys, unsorted, to);
  }

  private static void insertionSort(long[] keys, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long key = keys[i];
      int place = i;
      for (; place > from && keys[place - 1] > key; place--) {
        keys[place] = keys[place - 1];
      }
      keys[place] = key;
    }
  }
}
