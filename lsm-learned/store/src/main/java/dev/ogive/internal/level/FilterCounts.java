package dev.ogive.internal.level;

import java.util.concurrent.atomic.LongAdder;

/**
 * How one table's filter has done on keys that the table lacks, and whether it is worth asking.
 *
 * <p>Gets write these counts, and an atomic add would cost a good part of a filter probe. So each
 * thread adds plainly to a cache line chosen by its id, and threads that share one may lose a
 * count.
 */
public final class FilterCounts {
  private static final int HITS_BEFORE_SKIPPING = 64;
  private static final int LONGS_PER_LINE = 8;
  private static final int LINES =
      Math.min(16, Integer.highestOneBit(Runtime.getRuntime().availableProcessors()) * 4);

  /**
   * Each line holds the rejections, then the hits since the last miss. The outer two are padding.
   */
  private final long[] lines = new long[(LINES + 2) * LONGS_PER_LINE];

  private final LongAdder falsePositives = new LongAdder();

  /**
   * A probe is a cache miss, wasted on a key that is there. After a long run of hits the next key
   * most likely is too, and a wrong guess costs one page read.
   */
  boolean expectsHit() {
    return lines[ownLine() + 1] >= HITS_BEFORE_SKIPPING;
  }

  private static int ownLine() {
    return (((int) Thread.currentThread().getId() & (LINES - 1)) + 1) * LONGS_PER_LINE;
  }

  void countHit() {
    lines[ownLine() + 1]++;
  }

  void endRunOfHits() {
    lines[ownLine() + 1] = 0;
  }

  void countRejection() {
    lines[ownLine()]++;
    endRunOfHits();
  }

  void countFalsePositive() {
    falsePositives.increment();
  }

  public long rejections() {
    long sum = 0;
    for (int line = 0; line < lines.length; line += LONGS_PER_LINE) {
      sum += lines[line];
    }
    return sum;
  }

  public long falsePositives() {
    return falsePositives.sum();
  }
}
