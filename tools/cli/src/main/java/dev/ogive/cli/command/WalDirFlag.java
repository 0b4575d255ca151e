package dev.ogive.cli.command;

import dev.ogive.cli.data.RocksOpener;
import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Lets a command use a RocksDB log that lies outside the directory that it was given. */
final class WalDirFlag {
  @Option(
      names = {"--wal_dir", "--wal-dir"},
      paramLabel = "DIR",
      description = "Where a RocksDB directory's write-ahead log is, if it is kept elsewhere.")
  @Nullable Path given;

  RocksOpener openerFor(Path path, Terminal terminal) {
    if (given != null && !ReadOnlyDatabase.recognizes(path)) {
      throw new BadInputException("--wal_dir is for a RocksDB directory, and " + path + " is none");
    }
    return new RocksOpener(terminal, given);
  }
}
