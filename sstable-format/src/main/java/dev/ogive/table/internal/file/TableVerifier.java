package dev.ogive.table.internal.file;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.Limits;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.page.PageCache;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** Checks every checksum of a table, its order, and that its filter and model find every key. */
final class TableVerifier {
  private static final long CACHE_BYTES = 4 << 20;

  private final Table table;
  private byte[] lastKey = {};
  private long lastSequence;
  private long largestSequence;
  private long entries;
  private long keys;
  private long pointedKeys;

  private TableVerifier(Table table) {
    this.table = table;
  }

  /** Opens the file again, so that nothing checked or cached earlier is taken on trust. */
  static void verify(Path path, TableAccess access) {
    ReadMode mode = access.mode() == ReadMode.POSITIONAL ? ReadMode.POSITIONAL : ReadMode.MAPPED;
    TableAccess fresh = new TableAccess(access.disk(), mode, new PageCache(CACHE_BYTES, 1));
    try (Table table = Table.open(path, fresh, 0);
        ReadableFile file = access.disk().open(path)) {
      for (Section section : table.layout().sections()) {
        table.layout().load(file, section);
      }
      new TableVerifier(table).verifyEntries();
    } catch (IOException e) {
      throw new OgiveException("Cannot read " + path + ": " + e, e);
    }
  }

  private void verifyEntries() {
    for (int page = 0; page < table.translation().pageCount(); page++) {
      EntryCursor cursor = table.pageCursor(page);
      for (boolean more = cursor.seekToFirst(); more; more = cursor.next()) {
        verifyEntry(cursor, page);
      }
    }
    TableProperties properties = table.properties();
    checkProperty(entries == properties.entries(), "the entry count");
    checkProperty(keys == properties.keys(), "the key count");
    checkProperty(largestSequence <= properties.largestSequence(), "the largest sequence");
    checkProperty(Arrays.equals(lastKey, properties.largestKey()), "the largest key");
    // Any other cell could lead an absent key to bytes that only look like its record.
    PointLookup points = table.points();
    checkSection(
        points == null || points.usedCells() == pointedKeys,
        Section.POINT_INDEX,
        "a cell is not that of a key");
  }

  private void verifyEntry(EntryCursor cursor, int page) {
    byte[] key = Arrays.copyOf(cursor.keyBuffer(), cursor.keyLength());
    int order = entries == 0 ? 1 : Arrays.compareUnsigned(key, lastKey);
    check(order > 0 || (order == 0 && cursor.sequence() < lastSequence), page, "is out of order");
    check(
        key.length <= Limits.MAX_KEY_BYTES && cursor.sequence() <= Limits.MAX_SEQUENCE,
        page,
        "is past a limit");
    check(table.pageOf(key) == page, page, "is not where the model says");
    if (entries == 0) {
      checkProperty(Arrays.equals(key, table.properties().smallestKey()), "the smallest key");
    }
    if (order > 0) {
      keys++;
      long hash = KeyHash.of(key);
      check(table.mayContain(key, hash), page, "is ruled out by the filter");
      int expected = cursor.isTombstone() ? Table.DELETED_LENGTH : cursor.valueLength();
      check(table.lengthByModel(key, hash) == expected, page, "has a wrong tag");
      PointLookup points = table.points();
      pointedKeys += points != null && points.describes(key) ? 1 : 0;
      byte[] pointed = table.valueByPointIndex(key);
      check(
          pointed == null || (expected >= 0 && Arrays.equals(pointed, cursor.value())),
          page,
          "differs from what the point index leads to");
    }
    cursor.value(); // A large value has a checksum of its own.
    lastKey = key;
    lastSequence = cursor.sequence();
    largestSequence = Math.max(largestSequence, lastSequence);
    entries++;
  }

  private void check(boolean condition, int page, String problem) {
    if (!condition) {
      throw new CorruptionException(
          table.layout().path(),
          "data page " + page,
          table.translation().offset(page),
          "entry " + entries + " " + problem);
    }
  }

  private void checkProperty(boolean condition, String property) {
    checkSection(condition, Section.PROPERTIES, property + " is not the data's");
  }

  private void checkSection(boolean condition, int type, String problem) {
    if (!condition) {
      Section section = table.layout().section(type);
      throw new CorruptionException(
          table.layout().path(), section.name(), section.offset(), problem);
    }
  }
}
