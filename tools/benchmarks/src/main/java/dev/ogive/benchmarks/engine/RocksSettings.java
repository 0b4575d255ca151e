package dev.ogive.benchmarks.engine;

import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.DataBlockIndexType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.PlainTableConfig;
import org.rocksdb.RocksDB;

/** The three ways RocksJava is set up as a peer. */
public final class RocksSettings {
  private static final int BLOOM_BITS_PER_KEY = 10;
  private static final long CACHE_FOR_ALL_BYTES = 8L << 30;

  static {
    RocksDB.loadLibrary();
  }

  private RocksSettings() {}

  /** RocksDB's defaults, plus the Bloom filter that nearly every user adds. */
  public static Options defaults() {
    return new Options().setCreateIfMissing(true).setTableFormatConfig(withBloom());
  }

  /** No compression, a cache that holds everything, and a hash index in each block. */
  public static Options tuned() {
    return uncompressed().setTableFormatConfig(tunedTable());
  }

  public static BlockBasedTableConfig tunedTable() {
    return withBloom()
        .setBlockCache(new LRUCache(CACHE_FOR_ALL_BYTES))
        .setDataBlockIndexType(DataBlockIndexType.kDataBlockBinaryAndHash);
  }

  /** Mapped files with a hash index over whole keys, which rules out ordered scans. */
  public static Options plainTable() {
    return uncompressed()
        .setAllowMmapReads(true)
        .useCappedPrefixExtractor(1 << 16)
        .setTableFormatConfig(new PlainTableConfig().setBloomBitsPerKey(BLOOM_BITS_PER_KEY));
  }

  private static Options uncompressed() {
    return new Options()
        .setCreateIfMissing(true)
        .setCompressionType(CompressionType.NO_COMPRESSION);
  }

  private static BlockBasedTableConfig withBloom() {
    return new BlockBasedTableConfig().setFilterPolicy(new BloomFilter(BLOOM_BITS_PER_KEY));
  }
}
