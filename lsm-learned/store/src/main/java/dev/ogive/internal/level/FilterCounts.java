package dev.ogive.internal.level;

import dev.ogive.table.internal.io.ThreadLines;
import java.util.concurrent.atomic.LongAdder;

/** How one table's filter has done on keys that the table lacks, and whether it is worth asking. */
public final class FilterCounts {
  private static final int HITS_BEFORE_SKIPPING = 64;

  /** Each line holds the rejections, then the hits since the last miss. */
  private final long[] lines = ThreadLines.allocate();

  private final LongAdder falsePositives = new LongAdder();

  /**
   * A probe is a cache miss, wasted on a key that is there. After a long run of hits the next key
   * most likely is too, and a wrong guess costs one page read.
   */
  boolean expectsHit() {
    return lines[ThreadLines.own() + 1] >= HITS_BEFORE_SKIPPING;
  }

  void countHit() {
    lines[ThreadLines.own() + 1]++;
  }

  void endRunOfHits() {
    lines[ThreadLines.own() + 1] = 0;
  }

  void countRejection() {
    lines[ThreadLines.own()]++;
    endRunOfHits();
  }

  void countFalsePositive() {
    falsePositives.increment();
  }

  public long rejections() {
    long sum = 0;
    for (int line = 0; line < lines.length; line += ThreadLines.LONGS_PER_LINE) {
      sum += lines[line];
    }
    return sum;
  }

  public long falsePositives() {
    return falsePositives.sum();
  }
}
