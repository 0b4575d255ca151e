package dev.ogive.benchmarks.engine;

import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.CompactRangeOptions.BottommostLevelCompaction;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.TableProperties;
import org.rocksdb.WriteOptions;

/** RocksJava. It loads without its log, as loading is not measured here. */
final class RocksEngine implements Engine {
  private final Options options;
  private final RocksDB db;
  private final WriteOptions withoutLog = new WriteOptions().setDisableWAL(true);

  RocksEngine(Path directory, Options options) {
    this.options = options;
    try {
      db = RocksDB.open(options, directory.toString());
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void put(byte[] key, byte[] value) {
    try {
      db.put(withoutLog, key, value);
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void compact() {
    try (CompactRangeOptions everything =
        new CompactRangeOptions().setBottommostLevelCompaction(BottommostLevelCompaction.kForce)) {
      db.compactRange(db.getDefaultColumnFamily(), null, null, everything);
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    try {
      return db.get(key);
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void scan(byte[] from, int count, Consumer<byte[]> sink) {
    try (RocksIterator iterator = db.newIterator()) {
      iterator.seek(from);
      read(iterator, count, sink);
    }
  }

  /** PlainTable can start a scan only at its first key. */
  @Override
  public void warm() {
    try (RocksIterator iterator = db.newIterator()) {
      iterator.seekToFirst();
      read(iterator, Integer.MAX_VALUE, bytes -> {});
    }
  }

  private static void read(RocksIterator iterator, int count, Consumer<byte[]> sink) {
    for (int i = 0; i < count && iterator.isValid(); i++, iterator.next()) {
      sink.accept(iterator.key());
      sink.accept(iterator.value());
    }
  }

  @Override
  public long indexBytes() {
    return sum(TableProperties::getIndexSize);
  }

  @Override
  public long filterBytes() {
    return sum(TableProperties::getFilterSize);
  }

  private long sum(ToLongFunction<TableProperties> property) {
    try {
      return db.getPropertiesOfAllTables().values().stream().mapToLong(property).sum();
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    db.close();
    withoutLog.close();
    options.close();
  }
}
