package dev.ogive.rocksdb.internal.live;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/**
 * Finds a sequence number up to which all of a family's writes are in files. A flush event gives
 * one, as memtables are installed oldest first. So does polling: a write is in the active memtable
 * or an earlier one, so it is in a file once that memtable was sealed and no sealed one is left.
 */
final class FlushWatch {
  private final RocksDB db;
  private final AtomicLong flushedThrough;

  /** Null for the default family, whose handle RocksDB keeps itself. */
  private final @Nullable ColumnFamilyHandle handle;

  private boolean handleClosed;
  private long polledSequence;
  private long polledEntries;
  private long sealedThrough;
  private long polledVersion = -1;

  FlushWatch(RocksDB db, @Nullable ColumnFamilyHandle handle, long flushedThrough) {
    this.db = db;
    this.handle = handle;
    this.flushedThrough = new AtomicLong(flushedThrough);
  }

  long flushedThrough() {
    return flushedThrough.get();
  }

  void flushed(long sequence) {
    flushedThrough.accumulateAndGet(sequence, Math::max);
  }

  /** Returns whether RocksDB has changed the family's memtables or files since the last poll. */
  synchronized boolean poll() throws RocksDBException {
    if (handleClosed) {
      return false;
    }
    // In this order, since entries move from the active memtable to a sealed one to a file.
    long sequence = db.getLatestSequenceNumber();
    long entries = db.getLongProperty(handle, "rocksdb.num-entries-active-mem-table");
    if (entries == 0) {
      sealedThrough = sequence;
    } else if (entries < polledEntries) {
      sealedThrough = polledSequence;
    }
    polledSequence = sequence;
    polledEntries = entries;
    if (db.getLongProperty(handle, "rocksdb.num-immutable-mem-table") == 0) {
      flushed(sealedThrough);
    }
    long before = polledVersion;
    polledVersion = db.getLongProperty(handle, "rocksdb.current-super-version-number");
    return polledVersion != before;
  }

  synchronized boolean hasFiles() throws RocksDBException {
    return !handleClosed && db.getLongProperty(handle, "rocksdb.live-sst-files-size") > 0;
  }

  /** Returns whether that is this family's handle. If so, it is never used again. */
  boolean release(long nativeHandle) {
    if (handle == null || handle.getNativeHandle() != nativeHandle) {
      return false;
    }
    synchronized (this) {
      handleClosed = true;
    }
    return true;
  }
}
