package dev.ogive.rocksdb.internal.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.MutableColumnFamilyOptions;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;

/** Makes the calls that change a database, and records what each has changed. Thread-safe. */
public final class Writes {
  private final Plugin plugin;
  private final SequenceLedger ledger;

  private final Map<Thread, Ingestion> ingestions = new ConcurrentHashMap<>();

  /** A call in progress, with the sequence number that RocksDB has reported for each file. */
  private record Ingestion(int files, List<Long> sequences) {}

  Writes(Plugin plugin, SequenceLedger ledger) {
    this.plugin = plugin;
    this.ledger = ledger;
  }

  /** Writes one key. A null family is one that the plugin does not know. */
  public void key(@Nullable Family family, long hash, NativeAction write) throws RocksDBException {
    if (family == null) {
      unseen(write);
    } else {
      apply(1, write, sequence -> family.recordKey(hash, sequence));
    }
  }

  public void range(@Nullable Family family, byte[] from, byte[] to, NativeAction write)
      throws RocksDBException {
    if (family == null) {
      unseen(write);
    } else {
      apply(1, write, sequence -> family.recordRange(from.clone(), to.clone(), sequence));
    }
  }

  public void batch(WriteBatch batch, NativeAction write) throws RocksDBException {
    BatchKeys keys = BatchKeys.parse(batch.data(), plugin.families);
    if (keys == null) {
      unseen(write);
    } else {
      apply(keys.operations(), write, keys::record);
    }
  }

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
      recorder.accept(ledger.latest());
      recorded = operations;
    } finally {
      ledger.settle(operations, recorded);
      plugin.exit(ticket);
    }
  }

  /** Each file takes at most one sequence number, which an event on this thread reports. */
  public void ingest(@Nullable Family family, int files, NativeAction ingestion)
      throws RocksDBException {
    List<Long> sequences = new ArrayList<>();
    ingestions.put(Thread.currentThread(), new Ingestion(files, sequences));
    ledger.claim(files);
    try {
      changeFiles(family, ingestion);
    } finally {
      ingestions.remove(Thread.currentThread());
      ledger.settle(files, (int) sequences.stream().filter(s -> s != 0).distinct().count());
    }
  }

  void fileIngested(long sequence) {
    Ingestion ours = ingestions.get(Thread.currentThread());
    if (ours == null || ours.sequences().size() == ours.files()) {
      plugin.families.all().forEach(this::relist);
    } else {
      ours.sequences().add(sequence);
    }
  }

  private void relist(Family family) {
    family.beginChange();
    family.endChange();
    plugin.indexer.wake();
  }

  /** Adds or removes files in a way that changes what keys hold. Null stands for any family. */
  public void changeFiles(@Nullable Family family, NativeAction change) throws RocksDBException {
    List<Family> affected = family == null ? plugin.families.all() : List.of(family);
    affected.forEach(Family::beginChange);
    try {
      unseen(change);
    } finally {
      affected.forEach(Family::endChange);
      plugin.indexer.wake();
    }
  }

  public List<ColumnFamilyHandle> createFamilies(NativeCall<List<ColumnFamilyHandle>> creation)
      throws RocksDBException {
    int ticket = plugin.enter();
    try {
      Families.Before before = Families.before(plugin.directory, ledger.latest());
      List<ColumnFamilyHandle> handles = creation.call();
      plugin.families.add(handles, before);
      plugin.indexer.wake();
      return handles;
    } finally {
      plugin.exit(ticket);
    }
  }

  public void setOptions(
      @Nullable Family family, MutableColumnFamilyOptions options, NativeAction change)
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
      Family family = plugin.family(handle);
      if (family != null && family != plugin.defaultFamily()) {
        family.stop();
      }
    }
    unseen(drop);
    plugin.indexer.wake();
  }
}
