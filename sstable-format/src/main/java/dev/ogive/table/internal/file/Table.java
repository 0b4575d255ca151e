package dev.ogive.table.internal.file;

import dev.ogive.table.OgiveException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.filter.KeyFilter;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.model.Position;
import dev.ogive.table.internal.model.RecursiveModel;
import dev.ogive.table.internal.page.Page;
import dev.ogive.table.internal.page.PointIndex;
import dev.ogive.table.internal.page.TranslationTable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An open table, safe for any number of readers. {@link #close} unmaps the file. It waits for gets,
 * and later ones throw {@link TableClosedException}; but the owner must keep cursors out.
 */
public final class Table implements AutoCloseable {
  /** What a get returns for a deleted key. Compare by identity. */
  @SuppressWarnings("MutablePublicArray") // It has no elements to change.
  public static final byte[] DELETED = new byte[0];

  public static final int ABSENT_LENGTH = Page.ABSENT;
  public static final int DELETED_LENGTH = Page.DELETED;

  private final TableAccess access;
  private final TableLayout layout;
  private final long sequenceBase;
  private final TableProperties properties;
  private final List<RangeTombstone> rangeTombstones;
  private final KeyFilter filter;
  private final RecursiveModel model;
  private final TranslationTable translation;
  private final @Nullable PointLookup points;
  private final PageSource pages;
  private final TableLookup lookup;

  private Table(Path path, ReadableFile file, TableAccess access, long sequenceBase)
      throws IOException {
    this.access = access;
    this.sequenceBase = sequenceBase;
    TableLayout outline = TableLayout.read(path, file);
    layout = outline;
    properties =
        outline.parse(file, Section.PROPERTIES, b -> TableProperties.read(new ByteSource(b)));
    rangeTombstones =
        outline.parse(
            file,
            Section.RANGE_TOMBSTONES,
            b -> RangeTombstones.decode(new ByteSource(b), sequenceBase));
    filter = outline.parse(file, Section.FILTER, KeyFilter::read);
    model = outline.parse(file, Section.MODEL, b -> RecursiveModel.read(new ByteSource(b)));
    translation =
        outline.parse(
            file,
            Section.TRANSLATION_TABLE,
            b ->
                TranslationTable.read(
                    new ByteSource(b), TableLayout.HEADER_BYTES, outline.dataEnd()));
    boolean usesPoints = outline.has(Section.POINT_INDEX) && access.mode() == ReadMode.MAPPED;
    PointIndex index =
        usesPoints
            ? outline.parse(file, Section.POINT_INDEX, b -> PointIndex.read(new ByteSource(b)))
            : null;
    pages = new PageSource(outline, file, access, translation.pageCount(), properties);
    lookup = new TableLookup(translation, pages);
    ByteBuffer mapping = pages.trustingMapping();
    points =
        index == null || mapping == null
            ? null
            : new PointLookup(
                index, translation, pages, mapping, sequenceBase, properties.largestSequence());
  }

  /** Opens a table whose stored sequences all read as {@code sequenceBase} higher. */
  public static Table open(Path path, TableAccess access, long sequenceBase) {
    Table table = null;
    try (ReadableFile file = access.disk().open(path)) {
      table = new Table(path, file, access, sequenceBase);
    } catch (IOException e) {
      if (table != null) {
        table.close();
      }
      throw new OgiveException("Cannot open " + path + ": " + e, e);
    }
    return table;
  }

  /** Asks the filter. False means that the table has no entry for the key. */
  public boolean mayContain(byte[] key, long hash) {
    return filter.mayContain(key, hash);
  }

  /**
   * Returns the key's newest version up to {@code snapshot}; null if there is none; or {@link
   * #DELETED} if it is a tombstone or older than {@code deletedBelow}. Reads one page, and consults
   * neither the filter nor range tombstones.
   */
  public byte @Nullable [] get(byte[] key, long hash, long snapshot, long deletedBelow) {
    long newest = snapshot - sequenceBase;
    long oldest = deletedBelow - sequenceBase;
    byte[] value =
        points == null ? null : points.value(points.cell(key), key, snapshot, deletedBelow);
    return value != null ? value : lookup.value(predict(key), key, hash, newest, oldest);
  }

  /**
   * As the other get, but returns the value's length, {@link #ABSENT_LENGTH} or {@link
   * #DELETED_LENGTH}. If the value fits, it is copied to the buffer's position, which stays.
   */
  public int get(byte[] key, long hash, long snapshot, long deletedBelow, ByteBuffer into) {
    long newest = snapshot - sequenceBase;
    long oldest = deletedBelow - sequenceBase;
    int length =
        points == null
            ? ABSENT_LENGTH
            : points.copy(points.cell(key), key, snapshot, deletedBelow, into);
    return length >= 0 ? length : lookup.copy(predict(key), key, hash, newest, oldest, into);
  }

  /** The length of the key's newest version, as found without any point index. */
  int lengthByModel(byte[] key, long hash) {
    return lookup.copy(predict(key), key, hash, Long.MAX_VALUE, 0, ByteBuffer.allocate(0));
  }

  /** The key's value, if a point index leads to it. */
  public byte @Nullable [] valueByPointIndex(byte[] key) {
    return points == null ? null : points.read(points.cell(key), key, Long.MAX_VALUE, 0);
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
      throw pages.explain(e, "model", layout.section(Section.MODEL).offset());
    }
  }

  RuntimeException explain(RuntimeException thrown, int page) {
    return pages.explainPage(thrown, page, translation.offset(page));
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
    TableVerifier.verify(layout.path(), access);
  }

  public List<RangeTombstone> rangeTombstones() {
    return rangeTombstones;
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
  public @Nullable PointLookup points() {
    return points;
  }

  public KeyFilter filter() {
    return filter;
  }

  /**
   * The heap that the model, the translation table, the checked-page bits and any point index hold.
   */
  public long indexBytes() {
    return model.memoryBytes()
        + translation.memoryBytes()
        + pages.memoryBytes()
        + (points == null ? 0 : points.memoryBytes());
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
    pages.close();
  }
}
