package dev.ogive.rocksdb.internal.live;

import dev.ogive.rocksdb.internal.lookup.HeapBudget;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.MutableColumnFamilyOptions;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;

/** Makes the calls that change a database, and records what each has changed. Thread-safe. */
public final class WriteTracker {
  /** {@code WriteBatch.data} cannot return much more than this in one array. */
  private static final long MAX_READABLE_BATCH_BYTES = 1 << 30;

  private final Plugin plugin;
  private final SequenceLedger ledger;
  private final IngestionCounter ingestions;

  WriteTracker(Plugin plugin, SequenceLedger ledger, IngestionCounter ingestions) {
    this.plugin = plugin;
    this.ledger = ledger;
    this.ingestions = ingestions;
  }

  /** Writes one key. A null family is one that the plugin does not know. */
  public void key(@Nullable TrackedFamily family, long hash, NativeAction write)
      throws RocksDBException {
    if (family == null) {
      unseen(write);
    } else {
      apply(1, write, sequence -> family.recordKey(hash, sequence));
    }
  }

  public void range(@Nullable TrackedFamily family, byte[] from, byte[] to, NativeAction write)
      throws RocksDBException {
    if (family == null) {
      unseen(write);
    } else {
      apply(1, write, sequence -> family.recordRange(from.clone(), to.clone(), sequence));
    }
  }

  /** A batch's keys can be read only from a copy of it. One too large to copy goes unseen. */
  public void batch(WriteBatch batch, NativeAction write) throws RocksDBException {
    long heapBytes = batch.getDataSize() + BatchKeys.heapBytes(batch.count());
    if (heapBytes > MAX_READABLE_BATCH_BYTES || !HeapBudget.WRITES.tryReserve(heapBytes)) {
      unseen(write);
      return;
    }
    try {
      BatchKeys keys = keysOf(batch);
      if (keys == null) {
        unseen(write);
      } else {
        apply(keys.operations(), write, keys::record);
      }
    } finally {
      HeapBudget.WRITES.release(heapBytes);
    }
  }

  private @Nullable BatchKeys keysOf(WriteBatch batch) throws RocksDBException {
    try {
      return BatchKeys.parse(batch.data(), plugin.families);
    } catch (OutOfMemoryError e) {
      return null;
    }
  }

  /** Makes a call without recording any key. The ledger notices if it takes a sequence number. */
  private void unseen(NativeAction write) throws RocksDBException {
    apply(0, write, sequence -> {});
  }

  private void apply(int operations, NativeAction write, LongConsumer recorder)
      throws RocksDBException {
    int ticket = plugin.enter();
    int recorded = 0;
    ledger.claim(operations);
    try {
      write.run();
      recorded = record(recorder) ? operations : 0;
    } finally {
      ledger.settle(operations, recorded);
      plugin.exit(ticket);
    }
  }

  /** The write has succeeded, so a full heap must not make it throw. It goes unseen instead. */
  private boolean record(LongConsumer recorder) {
    try {
      recorder.accept(ledger.latest());
      return true;
    } catch (OutOfMemoryError e) {
      return false;
    }
  }

  /** Each file takes at most one sequence number. */
  public void ingest(@Nullable TrackedFamily family, int files, NativeAction ingestion)
      throws RocksDBException {
    changeFiles(
        family,
        () -> {
          int taken = 0;
          ledger.claim(files);
          try {
            long before = ledger.latest();
            ingestion.run();
            taken = family == null ? 0 : Math.min(files, ingestions.countAfter(family, before));
          } finally {
            ledger.settle(files, taken);
          }
        });
  }

  /** Polls at once, since a write that follows could hide from later polls that a flush began. */
  public void flush(@Nullable List<ColumnFamilyHandle> handles, NativeAction flush)
      throws RocksDBException {
    int ticket = plugin.enter();
    try {
      flush.run();
      List<@Nullable TrackedFamily> flushed =
          handles == null
              ? List.of(plugin.defaultFamily())
              : handles.stream().<@Nullable TrackedFamily>map(plugin::family).toList();
      for (TrackedFamily family : flushed) {
        if (family != null && !family.isStopped()) {
          family.flushes.poll();
        }
      }
      plugin.indexer.wake();
    } finally {
      plugin.exit(ticket);
    }
  }

  /**
   * Adds or removes files in a way that changes what keys hold. A null family means all of them.
   */
  public void changeFiles(@Nullable TrackedFamily family, NativeAction change)
      throws RocksDBException {
    List<TrackedFamily> affected = family == null ? plugin.families.all() : List.of(family);
    affected.forEach(TrackedFamily::beginChange);
    try {
      unseen(change);
    } finally {
      affected.forEach(TrackedFamily::endChange);
      plugin.indexer.wake();
    }
  }

  public List<ColumnFamilyHandle> createFamilies(NativeCall<List<ColumnFamilyHandle>> creation)
      throws RocksDBException {
    int ticket = plugin.enter();
    try {
      TrackedFamilies.Baseline before = TrackedFamilies.baseline(plugin.directory, ledger.latest());
      List<ColumnFamilyHandle> handles = plugin.families.add(creation.call(), before);
      plugin.indexer.wake();
      return handles;
    } finally {
      plugin.exit(ticket);
    }
  }

  /** As in RocksJava, a handle of another database is left alone. */
  public void destroyHandle(ColumnFamilyHandle handle) {
    if (plugin.family(handle) != null) {
      handle.close();
      plugin.families.releaseClosed();
      plugin.indexer.wake();
    }
  }

  public void setOptions(
      @Nullable TrackedFamily family, MutableColumnFamilyOptions options, NativeAction change)
      throws RocksDBException {
    if (family != null) {
      plugin.families.optionsChanging(family, options.toString());
    }
    unseen(change);
  }

  /** A dropped family stays readable through its handle, but RocksDB no longer lists its files. */
  public void dropFamilies(List<ColumnFamilyHandle> handles, NativeAction drop)
      throws RocksDBException {
    for (ColumnFamilyHandle handle : handles) {
      TrackedFamily family = plugin.family(handle);
      if (family != null && family != plugin.defaultFamily()) {
        family.stop();
      }
    }
    unseen(drop);
    plugin.indexer.wake();
  }
}
