package dev.ogive.rocksdb.internal.live;

import dev.ogive.rocksdb.Fallback;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDB;

/**
 * Shows whether the plugin has seen every write. RocksDB gives each operation that it applies the
 * next sequence number, and the ledger counts the operations that the plugin has recorded. If the
 * count equals RocksDB's latest number, the ledger is <i>balanced</i>, and no write went unseen.
 *
 * <p>A writer <i>claims</i> numbers before it calls RocksDB, and <i>settles</i> them once its keys
 * are recorded. Settling too few only sends look-ups to RocksDB. Settling too many could hide an
 * unseen write, and must never happen.
 */
final class SequenceLedger {
  private static final int BALANCE_ATTEMPTS = 3;

  private final RocksDB db;

  /** The settled numbers, and those that the writes in progress may take. */
  private final AtomicLong claimed;

  private final AtomicLong settled;
  private volatile long unseenThrough;

  SequenceLedger(RocksDB db) {
    this.db = db;
    unseenThrough = latest();
    claimed = new AtomicLong(unseenThrough);
    settled = new AtomicLong(unseenThrough);
  }

  long latest() {
    return db.getLatestSequenceNumber();
  }

  /** Call this before a write, with the most numbers that it can take. */
  void claim(int numbers) {
    claimed.addAndGet(numbers);
  }

  /** Call this once the write's keys are recorded. Pass 0 if the numbers taken are not known. */
  void settle(int claimedNumbers, int takenNumbers) {
    if (takenNumbers != claimedNumbers) {
      claimed.addAndGet(takenNumbers - claimedNumbers);
    }
    settled.addAndGet(takenNumbers);
  }

  /**
   * Returns null if, at some moment of this call, every applied write was either recorded or at or
   * below {@link #unseenThrough}. The count is read first: read later, it could include a new write
   * that makes up for an unseen one.
   */
  @Nullable Fallback imbalance() {
    for (int attempt = 0; attempt < BALANCE_ATTEMPTS; attempt++) {
      long counted = settled.get();
      if (counted == latest()) {
        return null;
      }
    }
    return latest() > claimed.get() ? Fallback.UNSEEN_WRITES : Fallback.WRITE_IN_PROGRESS;
  }

  /** The plugin may have missed writes up to this number, so views must be flushed past it. */
  long unseenThrough() {
    return unseenThrough;
  }

  /**
   * Balances the ledger again after unseen writes: it counts their numbers as settled, and raises
   * {@link #unseenThrough} over them. For one thread.
   */
  void writeOffUnseen() {
    long latest = latest();
    long unexplained = latest - claimed.get();
    if (unexplained > 0) {
      unseenThrough = latest;
      claimed.addAndGet(unexplained);
      settled.addAndGet(unexplained);
    }
  }
}
