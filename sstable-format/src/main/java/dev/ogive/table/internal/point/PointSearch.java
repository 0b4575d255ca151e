package dev.ogive.table.internal.point;

import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.entry.Limits;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.entry.LookupTrace;
import dev.ogive.table.internal.io.ReadAdvice;
import dev.ogive.table.internal.page.Page;
import dev.ogive.table.internal.page.RandomReads;
import dev.ogive.table.internal.page.Stamps;
import dev.ogive.table.internal.page.TableInput;

/**
 * Finds a record through a {@link PointIndex}, without the model and without its page's head. It
 * only ever proves that a record is there. Absent keys, deletions, large values, older versions and
 * errors are all left to the search by the model.
 */
public final class PointSearch {
  /** The index knows no page numbers, so reads are announced by the system's pages. */
  private static final int SYSTEM_PAGE_SHIFT = 12;

  /** More than a record with the longest key and the longest value of a page. */
  private static final int MAX_RECORD_BYTES = 2 * Limits.MAX_KEY_BYTES;

  private final PointIndex index;
  private final TableInput input;
  private final Stamps stamps;
  private final RandomReads reads;
  private final int dataEnd;
  private final int usualValueBytes;

  public PointSearch(
      PointIndex index,
      TableInput input,
      Stamps stamps,
      ReadAdvice advice,
      long dataEnd,
      long meanValueBytes) {
    this.index = index;
    this.input = input;
    this.stamps = stamps;
    this.dataEnd = (int) Math.min(dataEnd, PointIndex.MAX_OFFSET + MAX_RECORD_BYTES);
    usualValueBytes = (int) Math.min(meanValueBytes, 1 << SYSTEM_PAGE_SHIFT);
    reads = new RandomReads(input, advice, (this.dataEnd >>> SYSTEM_PAGE_SHIFT) + 1);
  }

  /** Returns whether {@code page} has the key's newest record, with a sequence up to newest. */
  public boolean find(Page page, Lookup lookup, long newest) {
    int offset = index.record(lookup.hash());
    boolean found =
        offset != PointIndex.NO_RECORD
            && offset < dataEnd
            && read(page, offset, lookup.key())
            && page.record().sequence() <= newest;
    LookupTrace trace = lookup.trace();
    if (trace != null) {
      trace.askedPointIndex(offset, found);
    }
    return found;
  }

  private boolean read(Page page, int offset, byte[] key) {
    int room = dataEnd - offset;
    reads.announce(offset >>> SYSTEM_PAGE_SHIFT, offset, Math.min(room, 1 << SYSTEM_PAGE_SHIFT));
    try {
      return page.readAlone(input, offset, room, stamps.at(offset), key, usualValueBytes);
    } catch (MalformedException | OgiveException failure) {
      // The record may be another key's. If it is this key's, the model meets the failure again.
      return false;
    }
  }

  public long usedCells() {
    return index.usedCells();
  }

  public long memoryBytes() {
    return HeapSize.ofObject(24) + index.memoryBytes() + reads.memoryBytes();
  }
}
