package dev.ogive.rocksdb.internal.live;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/**
 * Finds, by polling, a sequence number up to which all of a family's writes are in files.
 * Thread-safe.
 *
 * <p>RocksDB seals the active memtable when it is full, and flushes sealed ones oldest first. A
 * poll knows that one was sealed if the active memtable has fewer entries than at the poll before.
 * If it has seen more seals than there are sealed memtables left, the oldest of them are flushed. A
 * seal that no poll sees only delays the result until the next one.
 */
final class FlushWatch {
  private final RocksDB db;

  /** Null for the default family, whose handle RocksDB keeps itself. */
  private final @Nullable ColumnFamilyHandle handle;

  /** For each seal seen, oldest first: a number up to which all writes were then sealed. */
  private final Deque<Long> seals = new ArrayDeque<>();

  private volatile long flushedThrough;
  private boolean closed;
  private long polledSequence;
  private long polledEntries;
  private long polledVersion = -1;

  /** Takes over the handle, which nothing else may close. */
  FlushWatch(RocksDB db, @Nullable ColumnFamilyHandle handle, long flushedThrough) {
    this.db = db;
    this.handle = handle;
    this.flushedThrough = flushedThrough;
  }

  long flushedThrough() {
    return flushedThrough;
  }

  synchronized void poll() throws RocksDBException {
    if (closed) {
      return;
    }
    // The order matters, since entries move from the active memtable to a sealed one to a file.
    long sequence = db.getLatestSequenceNumber();
    long entries = db.getLongProperty(handle, "rocksdb.num-entries-active-mem-table");
    long unflushed = db.getLongProperty(handle, "rocksdb.num-immutable-mem-table");

    if (entries < polledEntries) {
      seals.add(polledSequence);
    }
    if (entries == 0) {
      // With the active memtable empty, the newest seal covers every write so far.
      seals.pollLast();
      seals.add(sequence);
    }
    polledSequence = sequence;
    polledEntries = entries;
    while (seals.size() > unflushed) {
      flushedThrough = Math.max(flushedThrough, seals.remove());
    }
  }

  /** Whether RocksDB has changed the family's memtables or files since the last call. */
  synchronized boolean hasChanged() throws RocksDBException {
    if (closed) {
      return false;
    }
    long before = polledVersion;
    polledVersion = db.getLongProperty(handle, "rocksdb.current-super-version-number");
    return polledVersion != before;
  }

  synchronized boolean hasFiles() throws RocksDBException {
    return !closed && db.getLongProperty(handle, "rocksdb.live-sst-files-size") > 0;
  }

  /** Frees the handle. RocksDB is not asked about the family after this. */
  synchronized void close() {
    closed = true;
    if (handle != null) {
      handle.close();
    }
  }
}
