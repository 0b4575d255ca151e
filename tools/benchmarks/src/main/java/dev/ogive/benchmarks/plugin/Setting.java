package dev.ogive.benchmarks.plugin;

import dev.ogive.benchmarks.engine.RocksSettings;
import dev.ogive.rocksdb.LearnedOptions;
import dev.ogive.rocksdb.LearnedRocksDB;
import java.nio.file.Path;
import org.rocksdb.CompressionType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** The tuned options, with or without compression. Both sides open the directory with them. */
public enum Setting {
  /** RocksDB's cache holds everything. The plugin needs none. */
  UNCOMPRESSED(CompressionType.NO_COMPRESSION, 8192),
  LZ4_512_MIB(CompressionType.LZ4_COMPRESSION, 512),
  LZ4_32_MIB(CompressionType.LZ4_COMPRESSION, 32);

  static final int VALUE_BYTES = 100;

  final CompressionType compression;
  private final long cacheBytes;

  Setting(CompressionType compression, long cacheMebibytes) {
    this.compression = compression;
    cacheBytes = cacheMebibytes << 20;
  }

  RocksDB open(Path directory, boolean withPlugin) throws RocksDBException {
    Options options =
        RocksSettings.tuned()
            .setCompressionType(compression)
            .setTableFormatConfig(
                RocksSettings.tunedTable().setBlockCache(new LRUCache(cacheBytes)));
    LearnedOptions learned = LearnedOptions.builder().cacheBytes(cacheBytes).build();
    return withPlugin
        ? LearnedRocksDB.open(options, directory.toString(), learned)
        : RocksDB.open(options, directory.toString());
  }
}
