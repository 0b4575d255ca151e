package dev.ogive.table.internal.file;

import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.PerThread;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.Limits;
import dev.ogive.table.internal.model.Position;
import dev.ogive.table.internal.page.LargeValue;
import dev.ogive.table.internal.page.Page;
import dev.ogive.table.internal.page.PageRecord;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Walks the entries of pages {@code [firstPage, endPage)} of a table. */
final class TableCursor implements EntryCursor {
  private static final int NO_PAGE = -1;

  /** A scan counts as sequential once it has read this many pages since its last seek. */
  private static final int SEEK_PAGES = 16;

  /** Making a page's buffer would cost a short scan a tenth of its time. */
  private static final PerThread<ArrayDeque<Page>> SPARE_PAGES = new PerThread<>(ArrayDeque::new);

  private static final int MAX_SPARE_PAGES = 32;

  private final Table table;
  private final PageSource pages;
  private final long sequenceBase;
  private final boolean fillCache;
  private final boolean hasVersions;
  private final int firstPage;
  private final int endPage;

  private int seekPagesLeft = SEEK_PAGES;
  private final Page page = Objects.requireNonNullElseGet(SPARE_PAGES.get().pollLast(), Page::new);
  private final PageRecord record = page.record();

  /** The page that has been read and checked. */
  private int number = NO_PAGE;

  private int slot;
  private byte[] key = new byte[64];
  private int keyLength;

  /** Null unless the record points to a large value. */
  private @Nullable LargeValue large;

  TableCursor(
      Table table,
      PageSource pages,
      long sequenceBase,
      boolean fillCache,
      int firstPage,
      int endPage) {
    this.table = table;
    this.pages = pages;
    this.sequenceBase = sequenceBase;
    this.fillCache = fillCache;
    hasVersions = table.properties().entries() != table.properties().keys();
    this.firstPage = firstPage;
    this.endPage = endPage;
  }

  @Override
  public boolean seek(byte[] target) {
    long position = table.predict(target);
    seekPagesLeft = SEEK_PAGES;
    int predicted = Position.page(position);
    return enterNearest(Math.max(firstPage, predicted), 1)
        && moveTo(number == predicted ? lowerBound(target, position) : 0);
  }

  @Override
  public boolean seekBefore(byte[] target) {
    long position = table.predict(target);
    seekPagesLeft = SEEK_PAGES;
    int predicted = Position.page(position);
    return enterNearest(Math.min(endPage - 1, predicted), -1)
        && moveTo((number == predicted ? lowerBound(target, position) : page.count()) - 1);
  }

  @Override
  public boolean seekToFirst() {
    return enterNearest(firstPage, 1) && moveTo(0);
  }

  @Override
  public boolean seekToLast() {
    return enterNearest(endPage - 1, -1) && moveTo(page.count() - 1);
  }

  @Override
  public boolean next() {
    return moveTo(slot + 1);
  }

  @Override
  public boolean previous() {
    return moveTo(slot - 1);
  }

  private int lowerBound(byte[] target, long position) {
    try {
      return page.lowerBound(target, Position.within(position, page.count()));
    } catch (RuntimeException e) {
      throw table.explain(e, number);
    }
  }

  /** Moves to a slot of this page, or to the neighbouring page for a slot just outside it. */
  private boolean moveTo(int target) {
    slot = target;
    if (target < 0 || target >= page.count()) {
      int step = target < 0 ? -1 : 1;
      if (!enterNearest(number + step, step)) {
        return false;
      }
      slot = target < 0 ? page.count() - 1 : 0;
    }
    try {
      readRecord();
    } catch (RuntimeException e) {
      throw table.explain(e, number);
    }
    return true;
  }

  /** Enters the first page with entries, going from {@code start} in the direction of the step. */
  private boolean enterNearest(int start, int step) {
    for (int candidate = start; candidate >= firstPage && candidate < endPage; candidate += step) {
      if (table.translation().hasEntries(candidate)) {
        if (candidate != number) {
          readPage(candidate);
        }
        return true;
      }
    }
    return false;
  }

  private void readPage(int wanted) {
    number = NO_PAGE; // If the read fails, it has overwritten the last page.
    try {
      pages.readWhole(page, wanted, nextUse());
    } catch (RuntimeException e) {
      throw table.explain(e, wanted);
    }
    makeRoomForKey(page.prefixLength());
    page.copyPrefix(key);
    number = wanted;
  }

  private PageSource.Use nextUse() {
    if (!fillCache) {
      return PageSource.Use.UNCACHED;
    }
    if (seekPagesLeft == 0) {
      return PageSource.Use.SEQUENTIAL;
    }
    seekPagesLeft--;
    return PageSource.Use.RANDOM;
  }

  private void readRecord() {
    page.read(slot);
    keyLength = page.prefixLength() + record.suffixLength();
    MalformedException.check(keyLength <= Limits.MAX_KEY_BYTES, "a key is too long");
    makeRoomForKey(keyLength);
    record.copySuffix(key, page.prefixLength());
    large =
        record.kind() == PageRecord.LARGE_VALUE
            ? LargeValue.read(record, table.layout().dataEnd())
            : null;
  }

  private void makeRoomForKey(int length) {
    if (length + Long.BYTES > key.length) {
      key = Arrays.copyOf(key, 2 * length + Long.BYTES);
    }
  }

  @Override
  public void release() {
    ArrayDeque<Page> spares = SPARE_PAGES.get();
    if (spares.size() < MAX_SPARE_PAGES) {
      spares.addLast(page);
    }
  }

  @Override
  public boolean mayRepeatKeys() {
    return hasVersions;
  }

  @Override
  public byte[] keyBuffer() {
    return key;
  }

  @Override
  public int keyLength() {
    return keyLength;
  }

  @Override
  public long sequence() {
    return sequenceBase + record.sequence();
  }

  @Override
  public boolean isTombstone() {
    return record.kind() == PageRecord.TOMBSTONE;
  }

  @Override
  public int valueLength() {
    return large == null ? record.valueLength() : large.length();
  }

  @Override
  public void copyValue(byte[] into, int offset) {
    if (large == null) {
      System.arraycopy(record.bytes(), record.valueAt(), into, offset, record.valueLength());
    } else {
      table.copy(large, ByteBuffer.wrap(into), offset);
    }
  }

  @Override
  public byte[] value() {
    if (large != null) {
      return EntryCursor.super.value();
    }
    int from = record.valueAt();
    return Arrays.copyOfRange(record.bytes(), from, from + record.valueLength());
  }
}
