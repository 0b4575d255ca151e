package dev.ogive.cli.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ogive.rocksdb.internal.directory.OptionsFile;
import dev.ogive.table.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The text of a RocksDB directory's OPTIONS file before a command opened it. The bundled RocksDB
 * writes its own at each open, with options that the owner's older release would refuse.
 */
record SavedOptionsText(String text) {
  private static final Pattern WAL_DIR = Pattern.compile("(?md)^ *wal_dir=.*$");

  static SavedOptionsText read(Path directory) throws IOException {
    return new SavedOptionsText(Files.readString(OptionsFile.latestPath(directory), ISO_8859_1));
  }

  /** Takes the log's directory from the options that RocksDB has written since. */
  SavedOptionsText withWalDirOf(SavedOptionsText newer) {
    Matcher line = WAL_DIR.matcher(newer.text);
    return line.find() ? withWalDirLine(line.group()) : withoutWalDir();
  }

  SavedOptionsText withoutWalDir() {
    return withWalDirLine("  wal_dir=");
  }

  private SavedOptionsText withWalDirLine(String line) {
    return new SavedOptionsText(WAL_DIR.matcher(text).replaceFirst(Matcher.quoteReplacement(line)));
  }

  /** Replaces the directory's newest OPTIONS file. */
  void writeTo(Path directory) throws IOException {
    Path latest = OptionsFile.latestPath(directory);
    Path next = latest.resolveSibling(latest.getFileName() + ".dbtmp");
    Files.writeString(next, text, ISO_8859_1);
    Disk.local().syncFile(next);
    Disk.local().rename(next, latest);
    Disk.local().syncDirectory(directory);
  }
}
