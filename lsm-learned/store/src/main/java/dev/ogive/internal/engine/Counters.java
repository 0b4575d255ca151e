package dev.ogive.internal.engine;

import java.util.concurrent.atomic.AtomicLongArray;

/** A store's running totals. None of them is touched by a get or by an ordinary write. */
final class Counters {
  /** What is counted. */
  enum Counter {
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
  void add(Counter counter, long amount) {
    totals.addAndGet(counter.ordinal(), amount);
  }

  @SuppressWarnings("EnumOrdinal")
  long get(Counter counter) {
    return totals.get(counter.ordinal());
  }
}
