package dev.ogive.cli.demo;

import dev.ogive.cli.text.Units;
import dev.ogive.table.OgiveException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.DataBlockIndexType;
import org.rocksdb.FlushOptions;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.TickerType;

/** RocksDB, tuned for point reads from memory. */
final class RocksContender implements Contender {
  static final String SETTINGS =
      "no compression, 4 KiB blocks, block hash index, 10-bit Bloom filter, a cache that holds everything";

  private final LRUCache cache;
  private final BloomFilter bloom;
  private final Options options;
  private final String path;
  private RocksDB db;

  private interface Call<T> {
    T run() throws RocksDBException;
  }

  RocksContender(Path directory) {
    RocksDB.loadLibrary();
    path = directory.toString();
    cache = new LRUCache(512 << 20);
    bloom = new BloomFilter(10);
    options =
        new Options()
            .setCreateIfMissing(true)
            .setCompressionType(CompressionType.NO_COMPRESSION)
            .setTableFormatConfig(
                new BlockBasedTableConfig()
                    .setBlockSize(4096)
                    .setBlockCache(cache)
                    .setFilterPolicy(bloom)
                    .setDataBlockIndexType(DataBlockIndexType.kDataBlockBinaryAndHash));
    db = call(() -> RocksDB.open(options, path));
  }

  private static <T> T call(Call<T> call) {
    try {
      return call.run();
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  private static OgiveException failure(RocksDBException cause) {
    return new OgiveException("RocksDB failed: " + cause.getMessage(), cause);
  }

  String version() {
    return String.valueOf(RocksDB.rocksdbVersion());
  }

  @Override
  public void put(byte[] key, byte[] value) {
    try {
      db.put(key, value);
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    try {
      return db.get(key);
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public void flush() {
    try (FlushOptions waiting = new FlushOptions().setWaitForFlush(true)) {
      db.flush(waiting);
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public void compact() {
    try (CompactRangeOptions everything = new CompactRangeOptions()) {
      everything.setBottommostLevelCompaction(
          CompactRangeOptions.BottommostLevelCompaction.kForceOptimized);
      db.compactRange(db.getDefaultColumnFamily(), null, null, everything);
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public long indexBytes() {
    return call(db::getPropertiesOfAllTables).values().stream()
        .mapToLong(table -> table.getIndexSize())
        .sum();
  }

  @Override
  public long filterBytes() {
    return call(db::getPropertiesOfAllTables).values().stream()
        .mapToLong(table -> table.getFilterSize())
        .sum();
  }

  /** Statistics slow RocksDB down, so it is opened with them only now, after the timing. */
  @Override
  public double falsePositiveRate(byte[][] absent) {
    db.close();
    try (org.rocksdb.Statistics statistics = new org.rocksdb.Statistics()) {
      db = call(() -> RocksDB.open(options.setStatistics(statistics), path));
      Arrays.stream(absent).forEach(this::get);
      return Units.ratio(
          statistics.getTickerCount(TickerType.BLOOM_FILTER_FULL_POSITIVE), absent.length);
    }
  }

  @Override
  public void close() {
    db.close();
    options.close();
    bloom.close();
    cache.close();
  }
}
