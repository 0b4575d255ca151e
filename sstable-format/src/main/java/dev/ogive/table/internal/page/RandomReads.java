package dev.ogive.table.internal.page;

import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.io.ReadAdvice;

/** Applies {@link ReadAdvice} to one table, remembering which of its pages have been read. */
public final class RandomReads {
  private static final int PAGES_PER_SAMPLE = 128;

  private final TableInput input;
  private final ReadAdvice advice;

  /** A bit for each page. One that is lost in a race costs one more system call. */
  private final int[] touched;

  public RandomReads(TableInput input, ReadAdvice advice, int pages) {
    this.input = input;
    this.advice = advice;
    touched = new int[input.isMapped() ? pages / Integer.SIZE + 1 : 0];
  }

  /** Comes before a read of a page that the system's read-ahead would not help. */
  public void announce(int page, long offset, int length) {
    if (touched.length == 0) {
      return;
    }
    if (advice.isCold() || (touched[page >>> 5] & (1 << page)) == 0) {
      input.fetch(advice, offset, length);
      touched[page >>> 5] |= 1 << page;
    } else if (page % PAGES_PER_SAMPLE == 0) {
      input.sample(advice, offset);
    }
  }

  public long memoryBytes() {
    return HeapSize.ofArray(touched.length, Integer.BYTES);
  }
}
