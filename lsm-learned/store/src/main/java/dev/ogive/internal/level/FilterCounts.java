package dev.ogive.internal.level;

import java.util.concurrent.atomic.LongAdder;

/** How one table's filter has done on keys that the table lacks. */
public final class FilterCounts {
  private static final int STRIPES =
      Math.min(16, Integer.highestOneBit(Runtime.getRuntime().availableProcessors()) * 4);
  private static final int LONGS_PER_CACHE_LINE = 8;

  /**
   * An atomic add would cost a good part of a filter probe. So each thread adds plainly to a cache
   * line chosen by its id, and threads that share one may lose a count.
   */
  private final long[] rejections = new long[(STRIPES + 2) * LONGS_PER_CACHE_LINE];

  private final LongAdder falsePositives = new LongAdder();

  void countRejection() {
    int stripe = (int) Thread.currentThread().getId() & (STRIPES - 1);
    rejections[(stripe + 1) * LONGS_PER_CACHE_LINE]++;
  }

  void countFalsePositive() {
    falsePositives.increment();
  }

  public long rejections() {
    long sum = 0;
    for (long count : rejections) {
      sum += count;
    }
    return sum;
  }

  public long falsePositives() {
    return falsePositives.sum();
  }
}
