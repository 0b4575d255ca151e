package dev.ogive.benchmarks.filters;

import dev.ogive.benchmarks.Scratch;
import dev.ogive.benchmarks.data.Values;
import java.io.IOException;
import java.util.Properties;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.DBOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.Statistics;
import org.rocksdb.TableProperties;
import org.rocksdb.TickerType;
import org.rocksdb.WriteOptions;

/** Measures RocksDB's filters. RocksJava has no class for Ribbon, so both are named in text. */
final class RocksFilters {
  static final String BLOOM = "bloomfilter:10";

  /** As accurate as a Bloom filter of 10 bits, on every level. */
  static final String RIBBON = "ribbonfilter:10:-1";

  private RocksFilters() {}

  static Outcome measure(FilterCase data, String policy) throws IOException, RocksDBException {
    RocksDB.loadLibrary();
    Properties settings = new Properties();
    settings.setProperty("block_based_table_factory", "{filter_policy=" + policy + "}");
    try (Scratch scratch = new Scratch();
        Statistics statistics = new Statistics();
        DBOptions database = new DBOptions().setCreateIfMissing(true);
        ColumnFamilyOptions family = ColumnFamilyOptions.getColumnFamilyOptionsFromProps(settings);
        Options options = new Options(database, family).setStatistics(statistics);
        WriteOptions withoutLog = new WriteOptions().setDisableWAL(true);
        RocksDB db = RocksDB.open(options, scratch.path().toString())) {
      for (byte[] key : data.set().keys()) {
        db.put(withoutLog, key, Values.of(key, TrainedStores.VALUE_BYTES));
      }
      db.compactRange();
      for (byte[] key : data.unseen()) {
        if (db.get(key) != null) {
          throw new IllegalStateException("RocksDB found an absent key");
        }
      }
      long bytes =
          db.getPropertiesOfAllTables().values().stream()
              .mapToLong(TableProperties::getFilterSize)
              .sum();
      double passed = (double) statistics.getTickerCount(TickerType.BLOOM_FILTER_FULL_POSITIVE);
      return new Outcome(data.bitsPerKey(bytes), passed / data.unseen().size());
    }
  }
}
