package dev.ogive.table.internal.file;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.Limits;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.io.FailedTable;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.page.Page;
import dev.ogive.table.internal.page.PageCache;
import dev.ogive.table.internal.point.PointSearch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** Checks every checksum of a table, its order, and that its filter and model find every key. */
final class TableVerifier {
  private static final long CACHE_BYTES = 4 << 20;

  private final Table table;
  private final Page searched = new Page();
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
  static void verify(TableLayout opened, TableAccess access) {
    Path path = opened.path();
    ReadMode mode = access.mode() == ReadMode.POSITIONAL ? ReadMode.POSITIONAL : ReadMode.MAPPED;
    TableAccess fresh = new TableAccess(access.disk(), mode, new PageCache(CACHE_BYTES, 1));
    try (Table table = Table.open(path, fresh, 0);
        ReadableFile file = access.disk().open(path)) {
      if (table.fingerprint() != opened.checksum()) {
        throw new CorruptionException(
            path, "footer", table.fileBytes(), "another table has taken this file's place");
      }
      for (Section section : table.layout().sections()) {
        table.layout().load(file, section);
      }
      new TableVerifier(table).verifyEntries();
    } catch (IOException e) {
      throw FailedTable.mark(new OgiveException("Cannot read " + path + ": " + e, e), path);
    } catch (OgiveException e) {
      throw FailedTable.mark(e, path);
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
    PointSearch points = table.points();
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
      verifySearches(Lookup.of(key), cursor.sequence(), page);
    }
    cursor.value(); // A large value has a checksum of its own.
    lastKey = key;
    lastSequence = cursor.sequence();
    largestSequence = Math.max(largestSequence, lastSequence);
    entries++;
  }

  /** Each way of finding a key must lead to its newest version. */
  private void verifySearches(Lookup lookup, long sequence, int page) {
    check(table.mayContain(lookup), page, "is ruled out by the filter");
    check(
        table.findByModel(searched, lookup, Long.MAX_VALUE)
            && searched.record().sequence() == sequence,
        page,
        "has a wrong tag");
    PointSearch points = table.points();
    if (points != null && points.find(searched, lookup, Long.MAX_VALUE)) {
      pointedKeys++;
      checkSection(
          searched.record().sequence() == sequence,
          Section.POINT_INDEX,
          "a cell leads to an older version");
    }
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
