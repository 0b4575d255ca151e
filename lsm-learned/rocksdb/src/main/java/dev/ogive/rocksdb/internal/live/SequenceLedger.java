package dev.ogive.rocksdb.internal.live;

import dev.ogive.rocksdb.Fallback;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDB;

/**
 * Shows whether the plugin has seen every write. Each write that RocksDB applies takes sequence
 * numbers, one for each operation. The ledger counts those of the writes that the plugin has
 * recorded, so the two agree only if there is no other. Counting too few is safe; too many, never.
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

  /** Comes before a write, with the most that it can take. */
  void claim(int numbers) {
    claimed.addAndGet(numbers);
  }

  /** Comes after the write's keys are recorded. If it is not known what it took, pass 0. */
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

  /** Writes up to this number may have any key. */
  long unseenThrough() {
    return unseenThrough;
  }

  /** Writes off the numbers that no claim can explain. For one thread. */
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
