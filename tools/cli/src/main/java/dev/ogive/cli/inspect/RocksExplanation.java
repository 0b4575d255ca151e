package dev.ogive.cli.inspect;

import dev.ogive.cli.data.FamilyNames;
import dev.ogive.cli.data.RocksOpener;
import dev.ogive.cli.data.Tables;
import dev.ogive.cli.data.Version;
import dev.ogive.cli.text.Units;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.rocksdb.internal.table.BlockHandle;
import dev.ogive.rocksdb.internal.table.DataBlock;
import dev.ogive.rocksdb.internal.table.RocksCursor;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints where a key is in RocksDB's files. */
final class RocksExplanation {
  private final Steps steps;
  private final byte[] key;

  /** The newest range deletion over the key so far, which hides versions below its sequence. */
  private long deletedBelow;

  RocksExplanation(Steps steps, byte[] key) {
    this.steps = steps;
    this.key = key;
  }

  byte @Nullable [] inTable(Path path) {
    Version found = inRocksTable(path, String.valueOf(path.getFileName()));
    return found == null || found.kind().isDeletion() ? null : found.value();
  }

  private void noteDeletions(List<RangeTombstone> ranges) {
    for (RangeTombstone range : ranges) {
      if (Tables.covers(range, key)) {
        deletedBelow = Math.max(deletedBelow, range.sequence());
        steps.printDeletion(range);
      }
    }
  }

  /** Says what one place held, and returns it if that ends the search. */
  private @Nullable Version verdict(@Nullable Version version) {
    if (deletedBelow > (version == null ? 0 : version.sequence())) {
      steps.print("found", "that the range deletion hides the key");
      return Version.of(key, deletedBelow, null);
    }
    steps.print(
        "found",
        version == null ? "nothing" : version.kindName() + " at sequence " + version.sequence());
    return version;
  }

  private @Nullable Version inRocksTable(Path path, String title) {
    try (RocksTable table = RocksTable.open(path)) {
      RocksCursor cursor = table.cursor();
      cursor.seek(key);
      steps.heading(title);
      noteDeletions(table.rangeTombstones());
      if (!cursor.next()) {
        steps.print("index", "the key lies past this table's keys");
        return verdict(null);
      }
      BlockHandle block = cursor.block().handle();
      steps.print(
          "index",
          "RocksDB's picks block "
              + (table.dataBlocks().indexOf(cursor.block()) + 1)
              + " of "
              + table.dataBlocks().size());
      steps.print(
          "read", "the block at offset " + block.offset() + ": " + Units.bytes(block.bytes()));
      return verdict(Arrays.equals(cursor.key(), key) ? Version.of(cursor) : null);
    }
  }

  /** RocksDB has the last word, since it alone sees its log and resolves merges. */
  byte @Nullable [] inDirectory(Path path, String family, RocksOpener rocksDb) {
    try (ReadOnlyDatabase database = rocksDb.read(path)) {
      byte[] value = database.get(FamilyNames.find(path, database, family), key);
      Version inTables = null;
      for (ReadOnlyDatabase.ListedTable file : database.tables()) {
        if (inTables == null && file.family().equals(family) && reaches(file.path())) {
          inTables =
              inRocksTable(file.path(), file.path().getFileName() + ", level " + file.level());
        }
      }
      if (!Arrays.equals(value, inTables != null && inTables.isValue() ? inTables.value() : null)) {
        steps.heading("RocksDB answers otherwise, from its log, a merge or a blob file.");
      }
      return value;
    }
  }

  private boolean reaches(Path file) {
    try (RocksTable table = RocksTable.open(file)) {
      List<DataBlock> blocks = table.dataBlocks();
      RocksCursor first = table.cursor();
      return table.rangeTombstones().stream().anyMatch(range -> Tables.covers(range, key))
          || (first.next()
              && Arrays.compareUnsigned(first.key(), key) <= 0
              && Arrays.compareUnsigned(key, blocks.get(blocks.size() - 1).upperKey()) <= 0);
    }
  }
}
