package dev.ogive.rocksdb;

import dev.ogive.rocksdb.internal.live.NativePaths;
import dev.ogive.rocksdb.internal.live.Plugin;
import dev.ogive.rocksdb.internal.sidecar.SidecarDirectory;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.DBOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/**
 * A RocksDB whose point look-ups go through learned indexes and filters over RocksDB's own files.
 * Open it in place of {@link RocksDB}; everything else stays as it is, and so does every answer.
 *
 * <pre>{@code
 * try (LearnedRocksDB db = LearnedRocksDB.open(options, path)) {
 *   byte[] value = db.get(key);
 * }
 * }</pre>
 *
 * <p>{@code get}, {@code multiGetAsList} and {@code keyExists} are answered in Java unless one of
 * the reasons in {@link Fallback} applies. After {@link #close}, they and the writes throw {@link
 * IllegalStateException}. The inherited {@code openReadOnly} and {@code openAsSecondary} give a
 * plain RocksDB.
 */
public final class LearnedRocksDB extends ReadingRocksDB {
  private LearnedRocksDB(Plugin plugin) {
    super(plugin);
    storeDefaultColumnFamilyHandle(plain.getDefaultColumnFamily());
  }

  /** Like {@link RocksDB#open(String)}. */
  public static LearnedRocksDB open(String path) throws RocksDBException {
    loadLibrary();
    try (Options options = new Options().setCreateIfMissing(true)) {
      return open(options, path);
    }
  }

  /** Like {@link RocksDB#open(String, List, List)}. */
  public static LearnedRocksDB open(
      String path, List<ColumnFamilyDescriptor> descriptors, List<ColumnFamilyHandle> handles)
      throws RocksDBException {
    try (DBOptions options = new DBOptions()) {
      return open(options, path, descriptors, handles);
    }
  }

  /** Like {@link RocksDB#open(Options, String)}. */
  public static LearnedRocksDB open(Options options, String path) throws RocksDBException {
    return open(options, path, LearnedOptions.defaults());
  }

  /** Like {@link RocksDB#open(DBOptions, String, List, List)}. */
  public static LearnedRocksDB open(
      DBOptions options,
      String path,
      List<ColumnFamilyDescriptor> descriptors,
      List<ColumnFamilyHandle> handles)
      throws RocksDBException {
    return open(options, path, descriptors, handles, LearnedOptions.defaults());
  }

  /** Returns at once. Files that have no sidecar are indexed in the background. */
  public static LearnedRocksDB open(Options options, String path, LearnedOptions learned)
      throws RocksDBException {
    Plugin.Opener opener =
        opened -> {
          RocksDB db = RocksDB.open(options, path);
          opened.add(db.getDefaultColumnFamily());
          return db;
        };
    return new LearnedRocksDB(Plugin.open(options, path, learned, opener, new ArrayList<>()));
  }

  /** Opens several column families, and adds their handles to {@code handles}. */
  public static LearnedRocksDB open(
      DBOptions options,
      String path,
      List<ColumnFamilyDescriptor> descriptors,
      List<ColumnFamilyHandle> handles,
      LearnedOptions learned)
      throws RocksDBException {
    Plugin.Opener opener = opened -> RocksDB.open(options, path, descriptors, opened);
    return new LearnedRocksDB(Plugin.open(options, path, learned, opener, handles));
  }

  /** Like {@link RocksDB#destroyDB}, which leaves the sidecars, and deletes them too. */
  public static void destroyDB(String path, Options options) throws RocksDBException {
    destroyDB(path, options, LearnedOptions.defaults());
  }

  /** Also deletes the sidecars in {@link LearnedOptions#sidecarDirectory}. */
  public static void destroyDB(String path, Options options, LearnedOptions learned)
      throws RocksDBException {
    SidecarDirectory sidecars = new SidecarDirectory(NativePaths.resolve(path), learned);
    RocksDB.destroyDB(path, options);
    try {
      sidecars.destroy();
      SidecarDirectory.deleteIfEmpty(NativePaths.absolute(path));
    } catch (IOException e) {
      throw (RocksDBException)
          new RocksDBException("Cannot delete the sidecars in " + path + ": " + e).initCause(e);
    }
  }

  /**
   * Returns once every live file has its learned index, or is named among the problems in {@link
   * #learnedStats}. It flushes nothing. An interrupt is kept, and does not end the wait.
   */
  public void awaitIndexed() {
    plugin.awaitIndexed(Long.MAX_VALUE);
  }

  /** Like {@link #awaitIndexed()}, but returns false if the time runs out first. */
  public boolean awaitIndexed(Duration timeout) {
    return plugin.awaitIndexed(TimeUnit.NANOSECONDS.convert(timeout));
  }

  /** How many look-ups were served, why the others were not, and what the plugin holds. */
  public LearnedStats learnedStats() {
    return plugin.stats();
  }

  /** Waits for the look-ups and writes in progress. A second call does nothing. */
  @Override
  public void closeE() throws RocksDBException {
    try {
      plugin.close();
    } finally {
      disOwnNativeHandle();
    }
  }

  /** Like {@link #closeE}, but passes over RocksDB's error, as {@link RocksDB#close} does. */
  @Override
  public void close() {
    try {
      closeE();
    } catch (RocksDBException e) {
      // The database is closed all the same.
    }
  }
}
