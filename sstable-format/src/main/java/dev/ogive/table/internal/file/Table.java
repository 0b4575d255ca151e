package dev.ogive.table.internal.file;

import dev.ogive.table.Compression;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.filter.KeyFilter;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.model.Position;
import dev.ogive.table.internal.model.RecursiveModel;
import dev.ogive.table.internal.page.Page;
import dev.ogive.table.internal.page.TranslationTable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An open table, safe for any number of readers. Its owner must keep readers out during and after
 * {@link #close}, which unmaps the file.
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
  private final PageSource pages;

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
    boolean compressed = properties.compression() != Compression.NONE;
    pages = new PageSource(outline, file, access, translation.pageCount(), compressed);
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
    long position = predict(key);
    int number = Position.page(position);
    long offset = translation.offset(number);
    try {
      ByteBuffer page = loadUnlessEmpty(position, offset);
      if (page == null) {
        return null;
      }
      long found = find(page, offset, key, hash, snapshot, deletedBelow);
      if (found < 0) {
        return found == Page.ABSENT ? null : DELETED;
      }
      if (Page.foundLargeValue(found)) {
        LargeValue large = pages.largeValue(page, Page.foundAt(found));
        byte[] value = new byte[large.length()];
        pages.copy(large, ByteBuffer.wrap(value), 0);
        return value;
      }
      byte[] value = new byte[Page.foundLength(found)];
      page.get(Page.foundAt(found), value);
      return value;
    } catch (RuntimeException e) {
      throw explain(e, number);
    }
  }

  /**
   * As the other get, but returns the value's length, {@link #ABSENT_LENGTH} or {@link
   * #DELETED_LENGTH}. If the value fits, it is copied to the buffer's position, which stays.
   */
  public int get(byte[] key, long hash, long snapshot, long deletedBelow, ByteBuffer into) {
    long position = predict(key);
    int number = Position.page(position);
    long offset = translation.offset(number);
    try {
      ByteBuffer page = loadUnlessEmpty(position, offset);
      if (page == null) {
        return ABSENT_LENGTH;
      }
      long found = find(page, offset, key, hash, snapshot, deletedBelow);
      if (found < 0) {
        return (int) found;
      }
      if (Page.foundLargeValue(found)) {
        LargeValue large = pages.largeValue(page, Page.foundAt(found));
        if (large.length() <= into.remaining()) {
          pages.copy(large, into, into.position());
        }
        return large.length();
      }
      if (Page.foundLength(found) <= into.remaining()) {
        into.put(into.position(), page, Page.foundAt(found), Page.foundLength(found));
      }
      return Page.foundLength(found);
    } catch (RuntimeException e) {
      throw explain(e, number);
    }
  }

  private @Nullable ByteBuffer loadUnlessEmpty(long position, long offset) {
    int number = Position.page(position);
    long end = number == translation.pageCount() ? offset : translation.offset(number + 1);
    if (end == offset) {
      return null;
    }
    ByteBuffer page = pages.load(number, offset, end, true);
    pages.prefetch(page, offset, end, position);
    return page;
  }

  private long find(
      ByteBuffer page, long offset, byte[] key, long hash, long snapshot, long deletedBelow) {
    int at = pages.positionOf(offset);
    return Page.find(page, at, key, hash, snapshot - sequenceBase, deletedBelow - sequenceBase);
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
    return pages.explain(thrown, "data page " + page, translation.offset(page));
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

  public KeyFilter filter() {
    return filter;
  }

  /** The heap that the model, the translation table and the checked-page bits hold. */
  public long indexBytes() {
    return model.memoryBytes() + translation.memoryBytes() + pages.memoryBytes();
  }

  public long filterBytes() {
    return filter.memoryBytes();
  }

  public long fileBytes() {
    return layout.fileBytes();
  }

  @Override
  public void close() {
    pages.close();
  }
}
