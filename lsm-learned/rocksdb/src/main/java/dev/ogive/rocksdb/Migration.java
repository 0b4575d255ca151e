package dev.ogive.rocksdb;

import static java.util.Objects.requireNonNull;

import dev.ogive.StoreOptions;
import dev.ogive.rocksdb.internal.directory.DatabaseLocation;
import dev.ogive.rocksdb.internal.migration.Export;
import dev.ogive.rocksdb.internal.migration.Import;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * Copies a whole database from RocksDB to an Ogive store, or back, with every column family.
 *
 * <p>The source is only read, and may be open in another process. The target must be missing or
 * empty. It is built in a directory beside it, read back and compared with what the source gave,
 * and only then renamed into place. A run that fails, is interrupted or is killed leaves no target.
 * Failures throw {@link dev.ogive.table.OgiveException}, and an interrupt {@link
 * java.util.concurrent.CancellationException}.
 */
public final class Migration {
  private Migration() {}

  /** The two passes over each column family. */
  public enum Phase {
    COPYING,
    COMPARING
  }

  /**
   * How far a pass has come. It is reported at its start, its end, and now and then between, on the
   * calling thread. An exception from the receiver ends the run.
   *
   * <p>Only Ogive implements this interface, and a release may add methods to it.
   */
  public interface Progress {
    Phase phase();

    String family();

    long keys();

    /** An estimate while copying, which {@link #keys} may pass; exact after that. */
    long expectedKeys();
  }

  /**
   * What a column family holds, in the source and in the target alike.
   *
   * <p>Only Ogive implements this interface, and a release may add methods to it.
   */
  public interface FamilySummary {
    String name();

    long keys();

    /** The bytes of keys and values. */
    long bytes();

    /** In hex, over each key and value in order, each after its length as four big-endian bytes. */
    String sha256();
  }

  /** Makes a store with default options from a RocksDB directory. */
  public static List<FamilySummary> importFromRocksDB(Path rocksDb, Path store) {
    return importFromRocksDB(rocksDb, store, StoreOptions.defaults(), progress -> {});
  }

  /**
   * Makes a store from what RocksDB's iterators show, the unflushed log included. A comparator
   * other than the bytewise one is refused. So is a database that keeps its log outside its
   * directory, unless {@code walDir} is given.
   */
  public static List<FamilySummary> importFromRocksDB(
      Path rocksDb, Path store, StoreOptions options, Consumer<Progress> progress) {
    return Import.run(DatabaseLocation.find(rocksDb, null), store, options, progress);
  }

  /**
   * Makes a store from a RocksDB directory whose write-ahead log is in {@code walDir}, whatever its
   * OPTIONS file records. Pass {@code rocksDb} again to use no log outside it.
   */
  public static List<FamilySummary> importFromRocksDB(
      Path rocksDb, Path walDir, Path store, StoreOptions options, Consumer<Progress> progress) {
    DatabaseLocation location = DatabaseLocation.find(rocksDb, requireNonNull(walDir, "walDir"));
    return Import.run(location, store, options, progress);
  }

  /** Makes a RocksDB directory from a store. */
  public static List<FamilySummary> exportToRocksDB(Path store, Path rocksDb) {
    return exportToRocksDB(store, rocksDb, progress -> {});
  }

  /** Makes a RocksDB directory with LZ4 compression and Bloom filters from a store. */
  public static List<FamilySummary> exportToRocksDB(
      Path store, Path rocksDb, Consumer<Progress> progress) {
    return Export.run(store, rocksDb, progress);
  }
}
