package dev.ogive.cli.repair;

import dev.ogive.cli.data.TableFile;
import dev.ogive.cli.data.Version;
import dev.ogive.cli.terminal.Progress;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Units;
import dev.ogive.rocksdb.internal.directory.DatabaseLocation;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.rocksdb.internal.table.DataBlock;
import dev.ogive.rocksdb.internal.table.EntryKind;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.bytes.ByteSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Checks RocksDB's files: manifest, log, tables and blob files. */
final class RocksVerification {
  /** The first byte of a reference to a blob that does not expire. */
  private static final int PLAIN_BLOB = 1;

  private final Checklist checklist;
  private final Map<String, BlobFile.Header> blobHeaders = new HashMap<>();

  RocksVerification(Checklist checklist) {
    this.checklist = checklist;
  }

  void verifyDirectory(DatabaseLocation location, Terminal terminal) throws IOException {
    List<ReadOnlyDatabase.ListedTable> tables = new ArrayList<>();
    List<Path> blobFiles = new ArrayList<>();
    Map<String, Integer> familyIds = new HashMap<>();
    checklist.check(
        location.path().resolve("manifest and log"),
        () -> {
          try (ReadOnlyDatabase database = ReadOnlyDatabase.open(location)) {
            tables.addAll(database.tables());
            blobFiles.addAll(database.blobFiles());
            database.families().forEach(it -> familyIds.put(it.name(), it.handle().getID()));
          }
          return "intact";
        });
    try (Progress progress = terminal.progress("Verifying", tables.size() + blobFiles.size())) {
      for (ReadOnlyDatabase.ListedTable table : tables) {
        int familyId = familyIds.getOrDefault(table.family(), 0);
        checkLiveFile(
            location,
            table.path(),
            () -> verifyTable(table.path(), version -> noteBlobHeader(version, familyId)));
        progress.stepTo(checklist.filesChecked() - 1);
      }
      for (Path file : blobFiles) {
        BlobFile.Header header = blobHeaders.get(file.getFileName().toString());
        checkLiveFile(
            location, file, () -> "intact, " + Units.count(BlobFile.verify(file, header), "value"));
        progress.stepTo(checklist.filesChecked() - 1);
      }
    }
  }

  /** A running service may delete a file meanwhile. That is damage only if it is still listed. */
  private void checkLiveFile(DatabaseLocation location, Path file, Checklist.Check check)
      throws IOException {
    checklist.check(
        file,
        () -> {
          try {
            return check.run();
          } catch (OgiveException | NoSuchFileException e) {
            if (Files.exists(file)) {
              throw e;
            }
            if (isListed(location, file)) {
              throw new CorruptionException(file, "the whole file", 0, "it is missing");
            }
            return "replaced by a compaction meanwhile";
          }
        });
  }

  private static boolean isListed(DatabaseLocation location, Path file) {
    try (ReadOnlyDatabase database = ReadOnlyDatabase.open(location)) {
      return database.blobFiles().contains(file)
          || database.tables().stream().anyMatch(table -> table.path().equals(file));
    }
  }

  /** A reference holds its kind, the file's number, an offset, a size and the compression. */
  private void noteBlobHeader(Version version, int familyId) {
    byte[] reference = version.value();
    if (version.kind() == EntryKind.BLOB_REFERENCE && reference[0] == PLAIN_BLOB) {
      long number = new ByteSource(reference, 1, reference.length).getVarint();
      blobHeaders.put(
          String.format(Locale.ROOT, "%06d.blob", number),
          new BlobFile.Header(familyId, reference[reference.length - 1]));
    }
  }

  void verifyTable(Path path) throws IOException {
    checklist.check(path, () -> verifyTable(path, version -> {}));
  }

  private String verifyTable(Path path, Consumer<Version> visitor) {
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
          visitor.accept(version);
          last = version;
          count++;
        }
        lastUpper = block.upperKey();
      }
      return checklist.intactTable(count)
          + (bytewise ? "" : "; its comparator's order was not checked");
    }
  }
}
