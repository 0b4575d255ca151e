package dev.ogive.internal.catalog;

import java.util.concurrent.atomic.AtomicLongArray;

/** A store's running totals. None of them is touched by a get or by an ordinary write. */
public final class Counters {
  /** What is counted. */
  public enum Counter {
    FLUSHES,
    FLUSH_BYTES,
    COMPACTIONS,
    COMPACTION_BYTES,
    TABLES_MOVED,
    COMPACTION_NANOS,
    TRAINING_NANOS,
    STALLS,
    STALL_NANOS,
    LOG_SYNCS
  }

  private final AtomicLongArray totals = new AtomicLongArray(Counter.values().length);

  @SuppressWarnings("EnumOrdinal")
  public void add(Counter counter, long amount) {
    totals.addAndGet(counter.ordinal(), amount);
  }

  @SuppressWarnings("EnumOrdinal")
  public long get(Counter counter) {
    return totals.get(counter.ordinal());
  }
}
