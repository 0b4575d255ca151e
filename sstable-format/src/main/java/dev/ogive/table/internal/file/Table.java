package dev.ogive.table.internal.file;

import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.PerThread;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.entry.LookupTrace;
import dev.ogive.table.internal.entry.RangeDeletions;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.filter.KeyFilter;
import dev.ogive.table.internal.io.FailedTable;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.io.ReaderGate;
import dev.ogive.table.internal.model.Position;
import dev.ogive.table.internal.model.RecursiveModel;
import dev.ogive.table.internal.page.LargeValue;
import dev.ogive.table.internal.page.Page;
import dev.ogive.table.internal.page.PageRecord;
import dev.ogive.table.internal.page.Stamps;
import dev.ogive.table.internal.page.TableInput;
import dev.ogive.table.internal.page.TranslationTable;
import dev.ogive.table.internal.point.PointIndex;
import dev.ogive.table.internal.point.PointSearch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An open table, safe for any number of readers. {@link #close} unmaps the file. It waits for gets,
 * and later ones throw {@link TableClosedException}; but the owner must keep cursors out.
 *
 * <p>The sections are checked once, and then live on the heap. Pages stay in the file, which may
 * change at any time, so each read checks its own copy of them. Every {@link OgiveException} from
 * here names the file through {@link FailedTable}.
 */
public final class Table implements AutoCloseable {
  private static final PerThread<Page> PAGE = new PerThread<>(Page::new);

  private final ReaderGate gate = new ReaderGate();
  private final TableAccess access;
  private final TableLayout layout;
  private final long sequenceBase;
  private final TableProperties properties;
  private final List<RangeTombstone> rangeTombstones;
  private final RangeDeletions deletions;
  private final KeyFilter filter;
  private final RecursiveModel model;
  private final TranslationTable translation;
  private final TableInput input;
  private final PageSource pages;
  private final @Nullable PointSearch points;

  private Table(Path path, ReadableFile file, TableAccess access, long sequenceBase)
      throws IOException {
    this.access = access;
    this.sequenceBase = sequenceBase;
    layout = TableLayout.read(path, file);
    properties =
        layout.parse(file, Section.PROPERTIES, b -> TableProperties.read(new ByteSource(b)));
    rangeTombstones =
        layout.parse(
            file,
            Section.RANGE_TOMBSTONES,
            b -> RangeTombstones.decode(new ByteSource(b), sequenceBase));
    deletions = RangeDeletions.of(rangeTombstones);
    filter = layout.parse(file, Section.FILTER, KeyFilter::read);
    model = layout.parse(file, Section.MODEL, b -> RecursiveModel.read(new ByteSource(b)));
    TableLayout.PageList list = layout.readPageList(file);
    translation = list.translation();
    input = access.input(path, file, layout.fileBytes());
    boolean opened = false;
    try {
      pages = new PageSource(input, translation, list.stamps(), properties, access.cache());
      points = readPointIndex(file, list.stamps());
      opened = true;
    } finally {
      if (!opened) {
        input.close();
      }
    }
  }

  /** The point index of format 1 goes unused, because its records have no checksums. */
  private @Nullable PointSearch readPointIndex(ReadableFile file, Stamps stamps)
      throws IOException {
    if (!layout.has(Section.POINT_INDEX) || layout.formatVersion() == 1 || !input.isMapped()) {
      return null;
    }
    return new PointSearch(
        layout.parse(file, Section.POINT_INDEX, b -> PointIndex.read(new ByteSource(b))),
        input,
        stamps,
        access.cache().advice(),
        layout.dataEnd(),
        properties.valueBytes() / Math.max(1, properties.entries()));
  }

  /** Opens a table whose stored sequences all read as {@code sequenceBase} higher. */
  public static Table open(Path path, TableAccess access, long sequenceBase) {
    Table table = null;
    boolean returned = false;
    try {
      try (ReadableFile file = access.disk().open(path)) {
        table = new Table(path, file, access, sequenceBase);
      }
      returned = true;
      return table;
    } catch (IOException e) {
      throw FailedTable.mark(new OgiveException("Cannot open " + path + ": " + e, e), path);
    } catch (OgiveException e) {
      throw FailedTable.mark(e, path);
    } finally {
      if (table != null && !returned) {
        table.close();
      }
    }
  }

  /** Asks the filter. False means that the table has no entry for the key. */
  public boolean mayContain(byte[] key, long hash) {
    return filter.mayContain(key, hash);
  }

  /** As the other mayContain, and tells any trace. */
  public boolean mayContain(Lookup lookup) {
    boolean passes = filter.mayContain(lookup.key(), lookup.hash());
    LookupTrace trace = lookup.trace();
    if (trace != null) {
      trace.askedFilter(filter, passes);
    }
    return passes;
  }

  /**
   * Returns whether the table has a version of the key that the look-up's snapshot sees. If so, the
   * look-up gets its value, unless it is a tombstone or older than {@code deletedBelow}. This reads
   * one page, and consults neither the filter nor range tombstones.
   */
  public boolean get(Lookup lookup, long deletedBelow) {
    int ticket = gate.enter();
    if (ticket < 0) {
      throw new TableClosedException(layout.path());
    }
    try {
      Page page = PAGE.get();
      long newest = lookup.snapshot() - sequenceBase;
      boolean found =
          (points != null && points.find(page, lookup, newest))
              || findByModel(page, lookup, newest);
      if (found) {
        answer(page.record(), lookup, deletedBelow);
      }
      return found;
    } finally {
      gate.exit(ticket);
    }
  }

  /** The whole get of a table outside a store: its range tombstones, its filter and its records. */
  public void getAlone(Lookup lookup) {
    long deletedBelow = deletions.deletedBelow(lookup);
    if (mayContain(lookup)) {
      get(lookup, deletedBelow);
    }
  }

  /** Returns whether the page has the key's newest record, with a stored sequence up to newest. */
  boolean findByModel(Page page, Lookup lookup, long newest) {
    if (translation.pageCount() == 0) {
      return false;
    }
    long position = predict(lookup.key());
    LookupTrace trace = lookup.trace();
    if (trace != null) {
      trace.predicted(model.explain(lookup.key()), Position.page(position));
    }
    try {
      return pages.find(page, position, lookup, newest);
    } catch (RuntimeException e) {
      throw explain(e, Position.page(position));
    }
  }

  private void answer(PageRecord record, Lookup lookup, long deletedBelow) {
    long sequence = sequenceBase + record.sequence();
    boolean tombstone = record.kind() == PageRecord.TOMBSTONE;
    if (!tombstone && sequence >= deletedBelow) {
      if (record.kind() == PageRecord.LARGE_VALUE) {
        answerWithLargeValue(record, lookup);
      } else {
        lookup.found(record.bytes(), record.valueAt(), record.valueLength());
      }
    }
    LookupTrace trace = lookup.trace();
    if (trace != null) {
      trace.foundVersion(sequence, tombstone);
    }
  }

  private void answerWithLargeValue(PageRecord record, Lookup lookup) {
    LargeValue value;
    try {
      value = LargeValue.read(record, layout.dataEnd());
    } catch (MalformedException e) {
      throw explain(e, pageOf(lookup.key()));
    }
    ByteBuffer into = lookup.foundUnread(value.length());
    if (into != null) {
      input.fetch(access.cache().advice(), value.offset(), value.blockBytes());
      copy(value, into, into.position());
    }
  }

  void copy(LargeValue value, ByteBuffer into, int at) {
    try {
      value.copy(input, into, at);
    } catch (RuntimeException e) {
      throw TableErrors.explain(e, layout.path(), "large value", value.offset());
    }
  }

  /** The only page that can hold the key. A table without pages answers 0. */
  public int pageOf(byte[] key) {
    return Position.page(predict(key));
  }

  long predict(byte[] key) {
    if (translation.pageCount() == 0) {
      return 0;
    }
    try {
      long position = model.predict(key);
      Objects.checkIndex(Position.page(position), translation.pageCount());
      return position;
    } catch (RuntimeException e) {
      throw TableErrors.explain(e, layout.path(), "model", layout.section(Section.MODEL).offset());
    }
  }

  RuntimeException explain(RuntimeException thrown, int page) {
    return TableErrors.explain(
        thrown, layout.path(), "data page " + page, translation.offset(page));
  }

  /** With {@code fillCache} false the cursor bypasses the page cache, as compaction should. */
  public EntryCursor cursor(boolean fillCache) {
    return new TableCursor(this, pages, sequenceBase, fillCache, 0, translation.pageCount());
  }

  /** A cursor over one page, for reading past the damaged ones. */
  public EntryCursor pageCursor(int page) {
    return new TableCursor(this, pages, sequenceBase, false, page, page + 1);
  }

  /** Reads the file afresh, and checks every byte and that every key can be found. */
  public void verify() {
    TableVerifier.verify(layout, access);
  }

  public List<RangeTombstone> rangeTombstones() {
    return rangeTombstones;
  }

  /** The range tombstones, arranged for finding those over a key. */
  public RangeDeletions deletions() {
    return deletions;
  }

  public TableProperties properties() {
    return properties;
  }

  public TableLayout layout() {
    return layout;
  }

  public RecursiveModel model() {
    return model;
  }

  public TranslationTable translation() {
    return translation;
  }

  /** Null unless gets use a point index. */
  @Nullable PointSearch points() {
    return points;
  }

  public KeyFilter filter() {
    return filter;
  }

  /** The heap that finding a record needs: the model, the list of pages and any point index. */
  public long indexBytes() {
    return model.memoryBytes() + pages.memoryBytes() + (points == null ? 0 : points.memoryBytes());
  }

  public long filterBytes() {
    return filter.memoryBytes();
  }

  /** Tells this file's contents from those of other tables. A copy has the same fingerprint. */
  public int fingerprint() {
    return layout.checksum();
  }

  public long fileBytes() {
    return layout.fileBytes();
  }

  @Override
  public void close() {
    gate.closeAndDrain();
    pages.close();
    input.close();
  }
}
