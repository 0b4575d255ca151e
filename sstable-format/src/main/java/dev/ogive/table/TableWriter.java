package dev.ogive.table;

import static java.util.Objects.requireNonNull;

import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.write.TableBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes one table from keys in ascending unsigned byte order. The file appears under its name only
 * when {@link #finish} succeeds. For one thread at a time.
 *
 * <pre>{@code
 * try (TableWriter writer = TableWriter.create(path)) {
 *   writer.put(key, value);
 *   writer.finish();
 * }
 * }</pre>
 */
public final class TableWriter implements AutoCloseable {
  private final Disk disk;
  private final Path path;
  private final Path unfinished;
  private final TableBuilder builder;

  TableWriter(Disk disk, Path path, TableOptions options, List<byte[]> nonKeys) {
    this.disk = disk;
    this.path = path.toAbsolutePath();
    refuseExisting();
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    unfinished = this.path.resolveSibling(path.getFileName() + "." + unique + ".tmp");
    builder = new TableBuilder(disk, unfinished, options, nonKeys);
  }

  /** Starts a table with default options. The file must not exist. */
  public static TableWriter create(Path path) {
    return create(path, TableOptions.defaults());
  }

  public static TableWriter create(Path path, TableOptions options) {
    return create(path, options, List.of());
  }

  /** Starts a table whose filter may learn from a sample of the absent keys that get looked up. */
  public static TableWriter create(Path path, TableOptions options, List<byte[]> nonKeys) {
    return new TableWriter(Disk.local(), path, options, nonKeys);
  }

  /**
   * Adds an entry.
   *
   * @throws IllegalArgumentException if the key does not sort after the last one, is longer than 64
   *     KiB, or has a value longer than 256 MiB. The writer stays usable.
   */
  public void put(byte[] key, byte[] value) {
    builder.add(key, 0, requireNonNull(value, "value"));
  }

  /** Trains the filter and completes the file, which then survives power loss. */
  public void finish() {
    builder.finish();
    Path written = unfinished;
    try {
      refuseExisting();
      disk.rename(unfinished, path);
      written = path;
      disk.syncDirectory(requireNonNull(path.getParent()));
    } catch (IOException | OgiveException e) {
      try {
        disk.delete(written);
      } catch (IOException alsoFailed) {
        e.addSuppressed(alsoFailed);
      }
      throw new OgiveException("Cannot finish " + path + ": " + e.getMessage(), e);
    }
  }

  private void refuseExisting() {
    try {
      if (disk.exists(path)) {
        throw new OgiveException(path + " already exists, and a table is never overwritten");
      }
    } catch (IOException e) {
      throw new OgiveException("Cannot create " + path + ": " + e, e);
    }
  }

  /** Discards the table unless it was finished. */
  @Override
  public void close() {
    builder.close();
  }
}
