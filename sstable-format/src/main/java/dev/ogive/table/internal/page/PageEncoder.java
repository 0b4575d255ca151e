package dev.ogive.table.internal.page;

import dev.ogive.table.Compression;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;

/** Turns {@link PendingEntries} into the payloads of {@link Page}s. */
public final class PageEncoder {
  /** A tag, an offset and a suffix length. */
  private static final int ENTRY_OVERHEAD_BYTES = 4;

  /** Small records share a checksum, so that checksums add about 4% at most. */
  private static final int MIN_GROUP_BYTES = 96;

  private static final int MAX_PREFIX_BYTES = 0xFFFF;

  private final boolean grouped;
  private final boolean selfContained;
  private final ByteSink out = new ByteSink();
  private final PageHead head = new PageHead();
  private final PageRecord records = new PageRecord();

  /**
   * Compressed pages are always read whole, so they have no groups. Self-contained records are for
   * a point index: each has its whole key and a checksum of its own.
   */
  public PageEncoder(Compression compression, boolean selfContained) {
    grouped = compression == Compression.NONE;
    this.selfContained = selfContained;
  }

  /** About how many bytes of a page an entry takes, given those of its version and value. */
  public int weigh(int keyLength, int prefixLength, int valueBytes) {
    if (selfContained) {
      return ENTRY_OVERHEAD_BYTES + Integer.BYTES + keyLength + Character.BYTES + valueBytes;
    }
    int bytes = ENTRY_OVERHEAD_BYTES + keyLength - prefixLength + valueBytes;
    int checksumShare = Math.min(bytes, MIN_GROUP_BYTES) * Integer.BYTES / MIN_GROUP_BYTES;
    return bytes + (grouped ? checksumShare : 0);
  }

  /**
   * Encodes entries {@code [from, to)} as the page at a file offset. The result holds the payload
   * after {@link Block#PAYLOAD} unused bytes, until the next call.
   */
  public ByteSink encode(PendingEntries entries, int from, int to, long fileOffset, int stamp) {
    byte[] source = entries.bytes();
    int slots = to - from;
    int first = entries.start(from);
    int shared =
        Bytes.commonPrefix(
            source,
            first,
            entries.keyEnd(from),
            source,
            entries.start(to - 1),
            entries.keyEnd(to - 1));
    int prefixLength = selfContained ? 0 : Math.min(shared, MAX_PREFIX_BYTES);
    long recordBytes = entries.start(to) - first - (slots - 1L) * prefixLength;
    int groupShift = 0;
    while (!selfContained && (recordBytes + slots) << groupShift < (long) MIN_GROUP_BYTES * slots) {
      groupShift++;
    }
    int checksums = 2 + (grouped ? (slots >> groupShift) + 1 : 0);
    long mostBytes = PageHead.TAGS + 2 + recordBytes + 6L * slots + 4L * checksums;
    int width = mostBytes <= 0xFFFF ? 2 : 4;

    out.truncate(0);
    out.reserve(Block.PAYLOAD);
    out.putByte((grouped ? PageHead.GROUPS_OF_ONE + groupShift : PageHead.STAMP_ONLY) << 4 | width);
    out.putU16(prefixLength);
    out.putInt(slots);
    out.put(entries.tags(), from, slots);
    int offsets = out.reserve((slots + 1) * width);
    out.put(source, first, prefixLength);
    out.putInt(stamp);
    out.reserve(grouped ? Integer.BYTES : 0);
    for (int slot = 0; slot < slots; slot++) {
      putOffset(offsets + slot * width, width);
      out.reserve(grouped && (slot & ((1 << groupShift) - 1)) == 0 ? Integer.BYTES : 0);
      int suffix = entries.start(from + slot) + prefixLength;
      out.putVarint(entries.keyEnd(from + slot) - suffix);
      out.put(source, suffix, entries.start(from + slot + 1) - suffix);
    }
    putOffset(offsets + slots * width, width);
    fillInChecksums(out.array(), out.size(), fileOffset);
    return out;
  }

  private void putOffset(int at, int width) {
    if (width == 2) {
      Bytes.putU16(out.array(), at, out.size());
    } else {
      Bytes.putInt(out.array(), at, out.size());
    }
  }

  /** Computes the checksums of a plain page's head and groups, if it has them. */
  public void fillInChecksums(byte[] page, int length, long fileOffset) {
    head.moveTo(page);
    records.moveTo(page);
    head.parse(length);
    if (!head.hasGroups()) {
      return;
    }
    Bytes.putInt(page, head.end - Integer.BYTES, head.checksum(fileOffset));
    for (int slot = 0; slot < head.count; slot = head.groupEnd(slot)) {
      int from = head.offset(slot);
      int to = head.offset(head.groupEnd(slot));
      Bytes.putInt(page, from, records.groupChecksum(from, to, fileOffset + from, head.stamp()));
    }
  }

  /** Where a slot starts in the page that was encoded last. */
  public int offsetOf(int slot) {
    return head.offset(slot);
  }
}
