package dev.ogive.cli.inspect;

import dev.ogive.cli.data.FamilyNames;
import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.data.RocksOpener;
import dev.ogive.cli.data.StoreImage;
import dev.ogive.cli.data.Tables;
import dev.ogive.cli.data.Version;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Escapes;
import dev.ogive.cli.text.Units;
import dev.ogive.internal.log.Operations;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.rocksdb.internal.table.BlockHandle;
import dev.ogive.rocksdb.internal.table.DataBlock;
import dev.ogive.rocksdb.internal.table.RocksCursor;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableProperties;
import dev.ogive.table.internal.model.ModelStep;
import dev.ogive.table.internal.model.Position;
import dev.ogive.table.internal.page.TranslationTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Prints the steps of one look-up. */
public final class Explanation {
  private final Terminal terminal;
  private final byte[] key;

  /** The newest range deletion over the key so far, which hides versions below its sequence. */
  private long deletedBelow;

  public Explanation(Terminal terminal, byte[] key) {
    this.terminal = terminal;
    this.key = key;
  }

  /** Returns the key's value, or null if it is absent. */
  public byte @Nullable [] explain(Path path, String family, RocksOpener rocksDb)
      throws IOException {
    PathKind kind = PathKind.of(path);
    terminal.println("Key " + Escapes.show(key));
    Version found =
        switch (kind) {
          case TABLE -> inTable(path);
          case STORE -> inStore(path, family);
          case ROCKSDB_TABLE -> inRocksTable(path, String.valueOf(path.getFileName()));
          case ROCKSDB_DIRECTORY -> inRocksDirectory(path, family, rocksDb);
        };
    return found == null || found.kind().isDeletion() ? null : found.value();
  }

  private void step(String label, String text) {
    terminal.println(String.format(Locale.ROOT, "  %-10s %s", label, text));
  }

  private @Nullable Version inTable(Path path) {
    try (Table table = Tables.open(path, 0)) {
      terminal.println("\n" + path.getFileName());
      return search(table);
    }
  }

  private @Nullable Version inStore(Path path, String family) throws IOException {
    try (StoreImage image = StoreImage.open(path)) {
      Version found = inLog(image, image.familyId(family));
      int passedOver = 0;
      for (StoreImage.Member member : image.members()) {
        if (found != null || !member.family().equals(family)) {
          continue;
        }
        Table table = member.table();
        if (spans(table)
            || table.rangeTombstones().stream().anyMatch(it -> Tables.covers(it, key))) {
          terminal.println("\n" + member.name() + ", level " + member.level());
          found = search(table);
        } else {
          passedOver++;
        }
      }
      if (passedOver > 0) {
        terminal.println("\nPassed over for their key ranges: " + Units.count(passedOver, "table"));
      }
      return found;
    }
  }

  private @Nullable Version inLog(StoreImage image, int familyId) throws IOException {
    Deque<Version> writes = new ArrayDeque<>();
    long count =
        image.replayLogs(
            (operation, sequence) -> {
              if (operation.family() != familyId) {
                return;
              }
              Version version = StoreImage.versionOf(operation, sequence);
              if (operation.kind() == Operations.DELETE_RANGE
                  ? Tables.covers(operation.rangeTombstone(sequence), key)
                  : Arrays.equals(version.key(), key)) {
                writes.clear();
                writes.add(Version.of(key, sequence, version.isValue() ? version.value() : null));
              }
            });
    terminal.println("\nDelta index, " + Units.count(count, "unflushed write"));
    return verdict(writes.peek());
  }

  private boolean spans(Table table) {
    TableProperties properties = table.properties();
    return properties.entries() > 0
        && Arrays.compareUnsigned(key, properties.smallestKey()) >= 0
        && Arrays.compareUnsigned(key, properties.largestKey()) <= 0;
  }

  private void noteDeletions(List<RangeTombstone> ranges) {
    for (RangeTombstone range : ranges) {
      if (Tables.covers(range, key)) {
        deletedBelow = Math.max(deletedBelow, range.sequence());
        step(
            "deletion",
            Escapes.show(range.from())
                + " up to "
                + Escapes.show(range.to())
                + ", at sequence "
                + range.sequence());
      }
    }
  }

  private @Nullable Version search(Table table) {
    noteDeletions(table.rangeTombstones());
    if (!spans(table)) {
      step("range", "the key lies outside this table's keys");
      return verdict(null);
    }
    boolean passes = table.mayContain(key, KeyHash.of(key));
    String score =
        table
            .filter()
            .score(key)
            .map(
                it ->
                    ", score "
                        + Units.decimal(it.score(), 3)
                        + ", where "
                        + Units.percent(it.regionRate())
                        + " of absent keys pass")
            .orElse("");
    step(
        "filter",
        table.filter().report().kind() + score + (passes ? ": may be here" : ": surely absent"));
    return verdict(passes ? readPage(table) : null);
  }

  private @Nullable Version readPage(Table table) {
    int stage = 0;
    for (ModelStep model : table.model().explain(key)) {
      String skipped =
          model.skippedBytes() == 0
              ? ""
              : " after " + Units.count(model.skippedBytes(), "shared byte");
      String pages =
          model.pages() <= 1
              ? "page " + model.firstPage()
              : "pages " + model.firstPage() + " to " + (model.firstPage() + model.pages() - 1);
      step(
          "stage " + ++stage,
          model.kind()
              + skipped
              + " picks "
              + (model.choice() + 1)
              + " of "
              + model.choices()
              + ": "
              + pages);
    }
    int page = table.pageOf(key);
    TranslationTable translation = table.translation();
    if (!translation.hasEntries(page)) {
      step("read", "nothing: page " + page + " is empty");
      return null;
    }
    List<byte[]> keys = Tables.keysOfPage(table, page);
    int predicted = Position.within(table.model().predict(key), keys.size());
    long below = keys.stream().filter(other -> Arrays.compareUnsigned(other, key) < 0).count();
    boolean present = below < keys.size() && Arrays.equals(keys.get((int) below), key);
    long offset = translation.offset(page);
    step("predicted", "page " + page + ", slot " + predicted);
    step(
        "read",
        "page "
            + page
            + " at offset "
            + offset
            + ": "
            + Units.bytes(translation.offset(page + 1) - offset)
            + ", "
            + Units.count(keys.size(), "entry"));
    if (!present) {
      step("true", "it would be in slot " + below + "; the filter gave a false positive");
      return null;
    }
    step("true", "slot " + below + ", " + Math.abs(below - predicted) + " from the prediction");
    EntryCursor cursor = table.pageCursor(page);
    cursor.seek(key);
    return Version.of(key, cursor.sequence(), cursor.isTombstone() ? null : cursor.value());
  }

  /** Says what one place held, and returns it if that ends the search. */
  private @Nullable Version verdict(@Nullable Version version) {
    if (deletedBelow > (version == null ? 0 : version.sequence())) {
      step("found", "that the range deletion hides the key");
      return Version.of(key, deletedBelow, null);
    }
    step(
        "found",
        version == null ? "nothing" : version.kindName() + " at sequence " + version.sequence());
    return version;
  }

  private @Nullable Version inRocksTable(Path path, String title) {
    try (RocksTable table = RocksTable.open(path)) {
      RocksCursor cursor = table.cursor();
      cursor.seek(key);
      terminal.println("\n" + title);
      noteDeletions(table.rangeTombstones());
      if (!cursor.next()) {
        step("index", "the key lies past this table's keys");
        return verdict(null);
      }
      BlockHandle block = cursor.block().handle();
      step(
          "index",
          "RocksDB's picks block "
              + (table.dataBlocks().indexOf(cursor.block()) + 1)
              + " of "
              + table.dataBlocks().size());
      step("read", "the block at offset " + block.offset() + ": " + Units.bytes(block.bytes()));
      return verdict(Arrays.equals(cursor.key(), key) ? Version.of(cursor) : null);
    }
  }

  /** RocksDB has the last word, since it alone sees its log and resolves merges. */
  private @Nullable Version inRocksDirectory(Path path, String family, RocksOpener rocksDb) {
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
        terminal.println("\nRocksDB answers otherwise, from its log, a merge or a blob file.");
      }
      return Version.of(key, 0, value);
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
