package dev.ogive.cli.data;

import dev.ogive.cli.terminal.Terminal;
import dev.ogive.rocksdb.internal.directory.DatabaseLocation;
import dev.ogive.rocksdb.internal.directory.DatabaseLocation.Basis;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Opens RocksDB directories, and tells the user when the log that one records is not the one used.
 *
 * @param walDir the log's directory, if the user named one
 */
public record RocksOpener(Terminal terminal, @Nullable Path walDir) {
  public DatabaseLocation locate(Path path) {
    DatabaseLocation location = DatabaseLocation.find(path, walDir);
    if (location.basis() == Basis.COPIED || location.basis() == Basis.NO_LOG_FOUND) {
      terminal.note("warning: " + location.finding() + ". --wal_dir names another.");
    }
    return location;
  }

  public ReadOnlyDatabase read(Path path) {
    return ReadOnlyDatabase.open(locate(path));
  }
}
