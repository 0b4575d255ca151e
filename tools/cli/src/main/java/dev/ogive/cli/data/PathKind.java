package dev.ogive.cli.data;

import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.internal.inspect.InspectedStore;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What a path holds, judged by its contents. Finding that out loads no native library. */
public enum PathKind {
  STORE("an Ogive store"),
  TABLE("an Ogive table"),
  ROCKSDB_DIRECTORY("a RocksDB directory"),
  ROCKSDB_TABLE("a RocksDB table");

  private final String title;

  PathKind(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  /** Recognizes a store or a table even if it is damaged. */
  public static PathKind of(Path path) throws IOException {
    if (!Files.exists(path)) {
      throw new BadInputException(path + " does not exist");
    }
    if (Files.isDirectory(path)) {
      if (ReadOnlyDatabase.recognizes(path)) {
        return ROCKSDB_DIRECTORY;
      }
      boolean rocksDbRemains =
          Disk.local().list(path).stream().anyMatch(n -> n.startsWith("MANIFEST-"));
      if (Files.exists(InspectedStore.manifestOf(path))
          || (!rocksDbRemains && InspectedStore.hasNumberedFiles(path))) {
        return STORE;
      }
      throw new BadInputException(
          path
              + (rocksDbRemains
                  ? " is a RocksDB directory whose CURRENT file is missing or damaged"
                  : " is neither an Ogive store nor a RocksDB directory"));
    }
    if (Files.isRegularFile(path) && RocksTable.recognizes(path)) {
      return ROCKSDB_TABLE;
    }
    if (!Files.isRegularFile(path) || isForeign(path)) {
      throw new BadInputException(
          path
              + " is neither an Ogive table nor a whole RocksDB table. For a text file, see `ogive load`");
    }
    return TABLE;
  }

  private static boolean isForeign(Path file) {
    try {
      Tables.open(file, 0).close();
      return false;
    } catch (OgiveException e) {
      return e instanceof ForeignFileException;
    }
  }

  /** Whether a new store may be made here: nothing is there, or only hidden files. */
  public static boolean isVacant(Path path) throws IOException {
    return !Files.exists(path)
        || (Files.isDirectory(path)
            && Disk.local().list(path).stream()
                .allMatch(name -> name.startsWith(".") || name.equals("lost+found")));
  }

  /** Refuses anything but a store. */
  public static void requireStore(Path path, String advice) throws IOException {
    PathKind kind = of(path);
    if (kind != STORE) {
      throw new BadInputException(path + " is " + kind.title + ", not an Ogive store. " + advice);
    }
  }
}
