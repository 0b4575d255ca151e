package dev.ogive.table.internal.file;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.io.ReadAdvice;
import dev.ogive.table.internal.io.ReaderGate;
import dev.ogive.table.internal.page.Page;
import dev.ogive.table.internal.page.PointHash;
import dev.ogive.table.internal.page.PointIndex;
import dev.ogive.table.internal.page.PointRecord;
import dev.ogive.table.internal.page.TranslationTable;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A get's short cut through a {@link PointIndex}. It answers only with a value that it has found,
 * and leaves all else, errors too, to the model. It waits for memory twice: for the index, and then
 * for the record.
 */
public final class PointLookup {
  private static final int SPAN_BITS = 12;
  private static final int SPANS_PER_SAMPLE = 256;
  private static final int LINE_BYTES = 64;

  private final PointIndex index;
  private final TranslationTable translation;
  private final PageSource pages;
  private final ReadAdvice advice;
  private final ByteBuffer file;
  private final long sequenceBase;
  private final long largestSequence;

  /**
   * A bit for each 4 KiB of the file whose pages have all been checked. Lost bits are set again.
   */
  private final int[] checked;

  /** Keeps the compiler from dropping the loads that fetch a value early. */
  private int prefetchSink = Integer.MAX_VALUE;

  PointLookup(
      PointIndex index,
      TranslationTable translation,
      PageSource pages,
      ByteBuffer file,
      long sequenceBase,
      long largestSequence) {
    this.index = index;
    this.translation = translation;
    this.pages = pages;
    advice = pages.advice();
    this.file = file;
    this.sequenceBase = sequenceBase;
    this.largestSequence = largestSequence;
    long dataEnd = Math.min(translation.offset(translation.pageCount()), PointIndex.MAX_OFFSET);
    checked = new int[(int) (dataEnd >>> SPAN_BITS) / Integer.SIZE + 1];
  }

  /** The first half of a look-up, which touches only the heap. */
  public long cell(byte[] key) {
    return index.cell(PointHash.of(key, 0, key.length));
  }

  /** The second half. Arguments are those of {@link Table#get}, and null proves nothing. */
  public byte @Nullable [] value(long cell, byte[] key, long snapshot, long deletedBelow) {
    return isWorthReading() ? read(cell, key, snapshot, deletedBelow) : null;
  }

  /** Not while reads go to the disk: a wrong record would cost one, and no advice is given here. */
  private boolean isWorthReading() {
    return !advice.isCold();
  }

  /**
   * Does all that it can before it touches the record, and copies before it compares. Few
   * instructions then follow the cache miss, and the next get can start meanwhile.
   */
  byte @Nullable [] read(long cell, byte[] key, long snapshot, long deletedBelow) {
    boolean byWords = index.comparesByWords(key);
    long first = byWords ? Bytes.getLong(key, 0) : 0;
    long last = byWords ? Bytes.getLong(key, key.length - Long.BYTES) : 0;
    int record = index.record(cell);
    int shape = shape(cell, snapshot, deletedBelow);
    ReaderGate gate = pages.gate();
    int ticket = pages.enter();
    try {
      if (!isReadable(record)) {
        return null;
      }
      if (shape == PointIndex.NO_SHAPE) {
        return valueOf(find(record, key, snapshot, deletedBelow));
      }
      byte[] value = new byte[PointIndex.valueLength(shape)];
      ByteBuffer bytes = file; // Or the field would be read again after the copy.
      bytes.get(PointRecord.valueAt(record, key.length, PointIndex.versionBytes(shape)), value);
      boolean found =
          byWords
              ? PointRecord.hasKey(bytes, record, key.length, first, last)
              : PointRecord.hasKey(bytes, record, key);
      return found ? value : null;
    } catch (IndexOutOfBoundsException | MalformedException leftToTheModel) {
      return null;
    } finally {
      gate.exit(ticket);
    }
  }

  private byte @Nullable [] valueOf(long found) {
    if (found < 0) {
      return null;
    }
    byte[] value = new byte[Page.foundLength(found)];
    file.get(Page.foundAt(found), value);
    return value;
  }

  /** As {@link #value}, into a buffer. A negative length proves nothing. */
  public int copy(long cell, byte[] key, long snapshot, long deletedBelow, ByteBuffer into) {
    int record = index.record(cell);
    int ticket = pages.enter();
    try {
      if (!isWorthReading() || !isReadable(record)) {
        return Page.ABSENT;
      }
      int shape = shape(cell, snapshot, deletedBelow);
      if (shape != PointIndex.NO_SHAPE) {
        int at = PointRecord.valueAt(record, key.length, PointIndex.versionBytes(shape));
        return PointRecord.hasKey(file, record, key)
            ? copy(at, PointIndex.valueLength(shape), into)
            : Page.ABSENT;
      }
      long found = find(record, key, snapshot, deletedBelow);
      return found < 0 ? Page.ABSENT : copy(Page.foundAt(found), Page.foundLength(found), into);
    } catch (IndexOutOfBoundsException | MalformedException leftToTheModel) {
      return Page.ABSENT;
    } finally {
      pages.exit(ticket);
    }
  }

  private int copy(int at, int length, ByteBuffer into) {
    if (length <= into.remaining()) {
      into.put(into.position(), file, at, length);
    }
    return length;
  }

  /** A shape spares reading the record's version, so only a read that sees them all gets one. */
  private int shape(long cell, long snapshot, long deletedBelow) {
    boolean seesAll = snapshot - sequenceBase >= largestSequence && deletedBelow <= sequenceBase;
    return seesAll ? index.shape(cell) : PointIndex.NO_SHAPE;
  }

  /** Throws if a page near the record is damaged. */
  private boolean isReadable(int record) {
    if (record == PointIndex.NO_RECORD) {
      return false;
    }
    int span = record >>> SPAN_BITS;
    if ((checked[span >>> 5] & (1 << span)) == 0) {
      check(span);
    } else if (span % SPANS_PER_SAMPLE == 0) {
      advice.sample(file, record);
    }
    return true;
  }

  private long find(int record, byte[] key, long snapshot, long deletedBelow) {
    if (file.get(record + LINE_BYTES) + file.get(record + 2 * LINE_BYTES) == prefetchSink) {
      prefetchSink++;
    }
    return PointRecord.find(
        file, record, key, snapshot - sequenceBase, deletedBelow - sequenceBase);
  }

  private void check(int span) {
    long from = (long) span << SPAN_BITS;
    long to = from + (1 << SPAN_BITS);
    int count = translation.pageCount();
    for (int page = translation.pageAt(from);
        page < count && translation.offset(page) < to;
        page++) {
      if (translation.hasEntries(page)) {
        pages.load(
            page, translation.offset(page), translation.offset(page + 1), PageSource.Use.GET);
      }
    }
    checked[span >>> 5] |= 1 << span;
  }

  long usedCells() {
    return index.usedCells();
  }

  /** For a verifier, which keeps the table open and checks its pages itself. */
  boolean describes(byte[] key) {
    try {
      return index.describes(key, file);
    } catch (IndexOutOfBoundsException | MalformedException notARecord) {
      return false;
    }
  }

  long memoryBytes() {
    return HeapSize.ofObject(44)
        + index.memoryBytes()
        + HeapSize.ofArray(checked.length, Integer.BYTES);
  }
}
