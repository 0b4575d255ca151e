package dev.ogive.table.internal.io;

/**
 * Lays out counters that gets write. An atomic add would cost a good part of a filter probe. So
 * each thread adds plainly to a cache line chosen by its id, and threads that share one may lose a
 * count.
 */
public final class ThreadLines {
  public static final int LONGS_PER_LINE = 8;

  private static final int LINES =
      Math.min(16, Integer.highestOneBit(Runtime.getRuntime().availableProcessors()) * 4);

  private ThreadLines() {}

  public static long[] allocate() {
    return new long[(LINES + 2) * LONGS_PER_LINE];
  }

  /** Where the calling thread's line starts. */
  public static int own() {
    return (((int) Thread.currentThread().getId() & (LINES - 1)) + 1) * LONGS_PER_LINE;
  }
}
