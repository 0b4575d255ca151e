package dev.ogive.internal.compaction;

import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.file.TableProperties;
import dev.ogive.table.internal.write.TableBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts sorted entries into a run of tables. A key's versions stay in one table, and range
 * tombstones are clipped at the cuts. Closing it before {@link #finish} deletes what it wrote.
 */
final class RunWriter implements AutoCloseable {
  private final NewTables factory;
  private final long tableBytes;
  private final List<RangeTombstone> rangeTombstones;
  private final List<LiveTable> finished = new ArrayList<>();
  private @Nullable OpenTable current;
  private byte[] lastCut = {};
  private long entriesLeft;
  private long entriesPerTable;

  private record OpenTable(StoreFile file, TableBuilder builder) {}

  RunWriter(NewTables factory, long tableBytes, List<RangeTombstone> rangeTombstones) {
    this.factory = factory;
    this.tableBytes = tableBytes;
    this.rangeTombstones = rangeTombstones;
  }

  /** Takes the size of the tables that are being merged, from which it guesses that of its own. */
  void expect(List<LiveTable> inputs) {
    entriesLeft = inputs.stream().mapToLong(LiveTable::entries).sum();
    double bytes = Math.max(1, inputs.stream().mapToLong(LiveTable::fileBytes).sum());
    entriesPerTable = (long) (1.1 * (double) entriesLeft * (double) tableBytes / bytes);
  }

  void add(EntryCursor entry, long sequence, boolean startsKey) {
    if (startsKey && current != null && current.builder.estimatedBytes() >= tableBytes) {
      cut(Arrays.copyOf(entry.keyBuffer(), entry.keyLength()));
    }
    builder().add(entry, sequence);
    entriesLeft--;
  }

  /** Returns the tables, which the caller now owns. */
  List<LiveTable> finish() {
    cut(null);
    List<LiveTable> tables = List.copyOf(finished);
    finished.clear();
    return tables;
  }

  private TableBuilder builder() {
    if (current == null) {
      StoreFile file = factory.newFile();
      current = new OpenTable(file, factory.newBuilder(file));
      current.builder.expectKeys(Math.min(entriesLeft, entriesPerTable));
    }
    return current.builder;
  }

  /** Ends the current table before {@code cut}, or after everything for null. */
  private void cut(byte @Nullable [] cut) {
    for (RangeTombstone tombstone : rangeTombstones) {
      byte[] from = precedes(tombstone.from(), lastCut) ? lastCut : tombstone.from();
      byte[] to = cut != null && precedes(cut, tombstone.to()) ? cut : tombstone.to();
      if (precedes(from, to)) {
        builder().addRangeTombstone(new RangeTombstone(from, to, tombstone.sequence()));
      }
    }
    OpenTable table = current;
    if (table != null) {
      TableProperties written = table.builder.finish();
      current = null;
      finished.add(factory.open(table.file, written, table.builder.fingerprint()));
    }
    if (cut != null) {
      lastCut = cut;
    }
  }

  private static boolean precedes(byte[] a, byte[] b) {
    return Arrays.compareUnsigned(a, b) < 0;
  }

  @Override
  public void close() {
    finished.forEach(LiveTable::discard);
    if (current != null) {
      current.builder.close();
    }
  }
}
