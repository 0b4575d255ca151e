package dev.ogive.cli.repair;

import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.data.StoreImage;
import dev.ogive.cli.data.TableFile;
import dev.ogive.cli.data.Tables;
import dev.ogive.cli.data.Version;
import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Failures;
import dev.ogive.cli.terminal.Progress;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Units;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.rocksdb.internal.table.DataBlock;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Checks every table and log under a path, and goes on past damage to report all of it. */
public final class Verification {
  private final Terminal terminal;
  private final List<String> lines = new ArrayList<>();
  private int tables;
  private long entries;
  private int damaged;
  private int unchecked;

  private interface Check {
    /** Returns what was found to be in order. */
    String run() throws IOException;
  }

  public Verification(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Returns the exit code. */
  public int verify(Path path) throws IOException {
    switch (PathKind.of(path)) {
      case TABLE -> check(path, () -> verifyTable(path));
      case ROCKSDB_TABLE -> check(path, () -> verifyRocksTable(path));
      case STORE -> verifyStore(path);
      case ROCKSDB_DIRECTORY -> verifyRocksDirectory(path);
    }
    lines.forEach(terminal::println);
    if (damaged + unchecked > 0) {
      terminal.println(
          "FAILED: "
              + Units.count(damaged, "damaged file")
              + (unchecked == 0 ? "" : ", " + unchecked + " not checked"));
      return damaged > 0 ? ExitCode.DAMAGED : ExitCode.FAILED;
    }
    terminal.println("OK: " + Units.count(tables, "table") + ", " + Units.count(entries, "entry"));
    return ExitCode.OK;
  }

  private void check(Path file, Check check) throws IOException {
    try {
      lines.add(file.getFileName() + ": " + check.run());
    } catch (OgiveException e) {
      lines.add(String.valueOf(e.getMessage()));
      if (Failures.isDamage(e) || e instanceof ForeignFileException) {
        damaged++;
      } else {
        unchecked++;
      }
    }
  }

  private String verifyTable(Path path) {
    try (Table table = Tables.open(path, 0)) {
      table.verify();
      return intact(table.properties().entries());
    }
  }

  private String intact(long count) {
    tables++;
    entries += count;
    return "intact, " + Units.count(count, "entry");
  }

  private void verifyStore(Path path) throws IOException {
    StoreDirectory directory = new StoreDirectory(Disk.local(), path);
    check(directory.manifestPath(), () -> verifyMembers(path));
  }

  private String verifyMembers(Path path) throws IOException {
    try (StoreImage image = StoreImage.open(path);
        Progress progress = terminal.progress("Verifying", image.members().size())) {
      for (StoreImage.Member member : image.members()) {
        check(member.path(), () -> verifyMember(image, member));
        progress.stepTo(lines.size());
      }
      check(
          Path.of("log"),
          () ->
              "intact, " + Units.count(image.replayLogs((op, sequence) -> {}), "unflushed write"));
      return "intact";
    }
  }

  private String verifyMember(StoreImage image, StoreImage.Member member) throws IOException {
    try {
      member.table().verify();
      return intact(member.table().properties().entries());
    } catch (OgiveException e) {
      if (Files.exists(member.path()) || image.isCurrent()) {
        throw e;
      }
      return "replaced by a compaction meanwhile";
    }
  }

  private void verifyRocksDirectory(Path path) throws IOException {
    List<ReadOnlyDatabase.TableFile> files = new ArrayList<>();
    check(
        path.resolve("manifest and log"),
        () -> {
          try (ReadOnlyDatabase database = ReadOnlyDatabase.open(path)) {
            files.addAll(database.tables());
          }
          return "intact";
        });
    try (Progress progress = terminal.progress("Verifying", files.size())) {
      for (ReadOnlyDatabase.TableFile file : files) {
        Path table = file.path();
        check(
            table,
            () ->
                Files.exists(table)
                    ? verifyRocksTable(table)
                    : "replaced by a compaction meanwhile");
        progress.stepTo(lines.size() - 1);
      }
    }
  }

  private String verifyRocksTable(Path path) {
    try (RocksTable table = RocksTable.open(path)) {
      table.sections().keySet().forEach(table::verifySection);
      boolean bytewise = table.properties().isBytewise();
      long count = 0;
      Version last = null;
      byte[] lastUpper = null;
      for (DataBlock block : table.dataBlocks()) {
        for (Version version : TableFile.RocksFile.versionsOf(table, block)) {
          int order = last == null ? 1 : Arrays.compareUnsigned(version.key(), last.key());
          boolean ordered =
              order > 0 || (order == 0 && last != null && version.sequence() <= last.sequence());
          boolean indexed =
              Arrays.compareUnsigned(version.key(), block.upperKey()) <= 0
                  && (lastUpper == null || Arrays.compareUnsigned(version.key(), lastUpper) >= 0);
          if (bytewise && !(ordered && indexed)) {
            throw new CorruptionException(
                path,
                "data block",
                block.handle().offset(),
                "entry " + count + (ordered ? " is not where the index says" : " is out of order"));
          }
          last = version;
          count++;
        }
        lastUpper = block.upperKey();
      }
      return intact(count) + (bytewise ? "" : "; its comparator's order was not checked");
    }
  }
}
