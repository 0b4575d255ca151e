package dev.ogive;

import dev.ogive.internal.engine.LocalStore;
import dev.ogive.internal.log.Operations;
import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.entry.Limits;
import dev.ogive.table.internal.io.Disk;
import java.nio.file.Path;
import java.util.List;

/**
 * A sorted key-value store in one directory. Thread-safe. Its own reads and writes go to the column
 * family named {@value #DEFAULT_FAMILY}.
 *
 * <p>A write that returned survives the death of the process; after {@link #sync} it survives power
 * loss too. Failures of storage throw {@link dev.ogive.table.OgiveException}.
 *
 * <p>Only Ogive implements this interface, and a release may add methods to it.
 */
public interface Store extends ColumnFamily, AutoCloseable {
  String DEFAULT_FAMILY = "default";
  int MAX_KEY_BYTES = Limits.MAX_KEY_BYTES;
  int MAX_VALUE_BYTES = Limits.MAX_VALUE_BYTES;
  int MAX_BATCH_BYTES = Operations.MAX_BYTES;
  int MAX_BATCH_OPERATIONS = Operations.MAX_COUNT;

  /** Opens the store in a directory, and creates it if the directory is missing or empty. */
  static Store open(Path directory) {
    return open(directory, StoreOptions.defaults());
  }

  static Store open(Path directory, StoreOptions options) {
    return LocalStore.open(directory, options, Disk.local());
  }

  /** Starts an empty batch for {@link #write}. */
  WriteBatch newBatch();

  /** Applies a batch atomically: readers and recovery see all of it or none. */
  void write(WriteBatch batch);

  /** Makes every write so far survive power loss. Concurrent calls share one fsync. */
  void sync();

  /** Fixes the present state of every family for later reads. */
  Snapshot snapshot();

  /** Returns a column family, and creates it if there is none of that name. */
  ColumnFamily family(String name);

  /** Like {@link #family(String)}, and sets how the family's tables are written until close. */
  ColumnFamily family(String name, TableOptions options);

  /** The names of the column families, oldest first. */
  List<String> familyNames();

  /** Deletes a column family and its files, if it exists. The default one cannot be dropped. */
  void dropFamily(String name);

  /** Writes the memtables of every family to tables. Returns when done. */
  void flush();

  /** Rewrites and retrains every table of every family. Returns when done. */
  @Override
  void compact();

  /** Returns once no flush or compaction is running or due. */
  void awaitCompaction();

  /**
   * Makes a missing or empty directory a store that holds every write so far, while writes go on.
   * Tables are hard-linked, or copied if the directory is on another file system.
   */
  void checkpoint(Path directory);

  /** The figures of all families together. */
  @Override
  StoreStats stats();

  /**
   * Writes the memtables to tables, and closes open cursors and snapshots. If that fails, it syncs
   * the log instead. A second call does nothing.
   */
  @Override
  void close();
}
