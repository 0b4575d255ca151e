package dev.ogive.cli.data;

import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.rocksdb.internal.directory.DatabaseLocation;
import dev.ogive.rocksdb.internal.directory.LogElsewhereException;
import dev.ogive.rocksdb.internal.directory.OptionsFile;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.rocksdb.internal.directory.RealPath;
import dev.ogive.table.OgiveException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rocksdb.ColumnFamilyDescriptor;

/** Refuses to write to a RocksDB directory where that could lose data, there or elsewhere. */
final class RocksWriteCheck {
  /** Code that only the database's own application has. Writing without it can lose data. */
  private static final List<String> APPLICATION_CODE =
      List.of("merge_operator", "compaction_filter", "compaction_filter_factory");

  /** RocksDB makes these itself from the OPTIONS file. ldb gives every database the second. */
  private static final Pattern BUILT_IN =
      Pattern.compile("nullptr|(\\{id=)?(StringAppendOperator|UInt64AddOperator)(;.*)?");

  /** RocksDB changes these in place, and so through a link. A table is only read or unlinked. */
  private static final Pattern CHANGED_IN_PLACE =
      Pattern.compile("\\d+\\.log|MANIFEST-\\d+|LOCK|archive|.*\\.dbtmp");

  private RocksWriteCheck() {}

  static void require(DatabaseLocation location, List<ColumnFamilyDescriptor> families)
      throws IOException {
    requireOwnLog(location);
    requireNoLinkOut(location.path());
    requireNoLinkOut(location.walDir());
    requireNoApplicationCode(location.path(), families);
  }

  private static void requireOwnLog(DatabaseLocation location) throws IOException {
    // After a flush, RocksDB would pass over the missing log when it comes back.
    if (location.basis() == DatabaseLocation.Basis.NO_LOG_FOUND) {
      throw new LogElsewhereException(location.path(), location.finding());
    }
    Path walDir = location.walDir();
    if (ReadOnlyDatabase.recognizes(walDir) && !Files.isSameFile(walDir, location.path())) {
      throw new BadInputException(
          walDir + " is another database, and writing with its log would delete its files");
    }
  }

  private static void requireNoLinkOut(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      for (Path file : files.filter(Files::isSymbolicLink).toList()) {
        if (CHANGED_IN_PLACE.matcher(file.getFileName().toString()).matches()
            && !RealPath.isWithin(file, directory)) {
          throw new BadInputException(
              file + " is a link to " + RealPath.of(file) + ", which writing would change");
        }
      }
    }
  }

  private static void requireNoApplicationCode(Path path, List<ColumnFamilyDescriptor> families)
      throws IOException {
    OptionsFile stored = OptionsFile.latest(path);
    if (stored.number() == 0) {
      throw new OgiveException(path + " has no OPTIONS file that says how to write to it");
    }
    for (ColumnFamilyDescriptor family : families) {
      for (String option : APPLICATION_CODE) {
        String value = stored.family(family.getName()).getOrDefault(option, "nullptr");
        if (!BUILT_IN.matcher(value).matches()) {
          throw new OgiveException(
              "%s has the %s %s, so only its own application may change it"
                  .formatted(path, option, value));
        }
      }
    }
  }
}
