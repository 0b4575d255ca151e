package dev.ogive.table.internal.page;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.ogive.table.Compression;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.model.Position;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Lets a get read and check only a part of a large, uncompressed {@link Page}. This stands between
 * the page's prefix and its first record, where other readers pass over it:
 *
 * <pre>
 * u32 slots below | u32 slots above | a checksum for each 4 KiB of records | checksum of the head
 * </pre>
 *
 * <p>No entry is further from its predicted slot than the two bounds say. The head is the payload
 * up to the first record.
 */
public final class PageParts {
  /** Smaller pages are read whole, as a second read would cost more than it saves. */
  private static final int MIN_PAGE_BYTES = 32 << 10;

  private static final int PART_BYTES = 4 << 10;
  private static final int BOUNDS_BYTES = 2 * Integer.BYTES;

  private PageParts() {}

  /** Reads bytes of one page, counted from the start of its block. */
  public interface Reader {
    byte[] read(int from, int to);
  }

  /** Whether the pages of a table with these options have parts. */
  public static boolean appliesTo(int pageBytes, Compression compression) {
    return pageBytes >= MIN_PAGE_BYTES && compression == Compression.NONE;
  }

  /** The room to leave for a page with at most this many bytes of records. */
  static int sizeBytes(int recordBytes) {
    return BOUNDS_BYTES + (recordBytes / PART_BYTES + 2) * Integer.BYTES;
  }

  /** Fills in the room in a payload, whose slot {@code i} has position {@code first + i}. */
  public static void write(byte[] payload, long[] positions, int first, long fileOffset) {
    ByteBuffer page = ByteBuffer.wrap(payload).order(LITTLE_ENDIAN);
    int at = -Block.PAYLOAD;
    int count = Page.count(page, at);
    int below = 0;
    int above = 0;
    for (int slot = 0; slot < count; slot++) {
      int error = slot - Position.within(positions[first + slot], count);
      below = Math.max(below, -error);
      above = Math.max(above, error);
    }
    int records = Page.record(page, at, 0);
    int end = Page.record(page, at, count);
    page.position(Page.prefix(page, at) + Page.prefixLength(page, at)).putInt(below).putInt(above);
    for (int part = records; part < end; part += PART_BYTES) {
      page.putInt(Bytes.checksum(payload, part, Math.min(end, part + PART_BYTES)));
    }
    Arrays.fill(payload, page.position(), records, (byte) 0);
    int last = records - Integer.BYTES;
    page.putInt(last, Bytes.checksum(payload, 0, last) ^ Long.hashCode(fileOffset));
  }

  /**
   * Reads the head, then each run of matching tags within the error bounds. Returns the run that
   * holds the key as a page of its own, or null if none does.
   */
  public static @Nullable ByteBuffer read(
      Reader reader, int length, long fileOffset, long position, byte[] key, long hash) {
    ByteBuffer head = readHead(reader, length, fileOffset);
    int count = Page.count(head, 0);
    int bounds = Page.prefix(head, 0) + Page.prefixLength(head, 0);
    int predicted = Position.within(position, count);
    int from = Math.max(0, predicted - head.getInt(bounds));
    int to = Math.min(count, predicted + head.getInt(bounds + Integer.BYTES) + 1);
    for (int end; from < to; from = end + 1) {
      end = from;
      while (end < to && head.get(Page.TAGS + end) == (byte) hash) {
        end++;
      }
      ByteBuffer run = end == from ? null : readSlots(reader, head, from, end);
      if (run != null && Page.find(run, 0, key, hash, Long.MAX_VALUE, 0) != Page.ABSENT) {
        return run;
      }
    }
    return null;
  }

  private static ByteBuffer readSlots(Reader reader, ByteBuffer head, int from, int to) {
    int count = Page.count(head, 0);
    int bounds = Page.prefix(head, 0) + Page.prefixLength(head, 0);
    int records = Page.record(head, 0, 0);
    int firstPart = (Page.record(head, 0, from) - records) / PART_BYTES;
    int endPart = (Page.record(head, 0, to) - records + PART_BYTES - 1) / PART_BYTES;
    int start = records + firstPart * PART_BYTES;
    byte[] parts =
        reader.read(start, Math.min(Page.record(head, 0, count), records + endPart * PART_BYTES));
    for (int part = firstPart; part < endPart; part++) {
      int at = (part - firstPart) * PART_BYTES;
      MalformedException.check(
          Bytes.checksum(parts, at, Math.min(parts.length, at + PART_BYTES))
              == head.getInt(bounds + BOUNDS_BYTES + part * Integer.BYTES),
          "the checksum of a part does not match");
    }
    return pageOf(head, from, to, parts, start);
  }

  private static ByteBuffer readHead(Reader reader, int length, long fileOffset) {
    // A guess that fits values of 60 bytes or more. Otherwise the head says how much is missing.
    ByteBuffer head = atLeast(ByteBuffer.allocate(0), length / 20 + Page.TAGS, reader, length);
    head = atLeast(head, Page.TAGS + Page.count(head, 0) + Integer.BYTES, reader, length);
    int last = Page.record(head, 0, 0) - Integer.BYTES;
    head = atLeast(head, last + Integer.BYTES, reader, length);
    MalformedException.check(
        last > Page.TAGS
            && (Bytes.checksum(head.array(), Block.PAYLOAD, last) ^ Long.hashCode(fileOffset))
                == head.getInt(last),
        "the checksum of its head does not match");
    Page.validate(head, 0, length);
    return head;
  }

  private static ByteBuffer atLeast(ByteBuffer head, int bytes, Reader reader, int length) {
    MalformedException.check(bytes > 0 && bytes <= length, "its head is too long");
    if (bytes <= head.capacity()) {
      return head;
    }
    ByteBuffer longer = ByteBuffer.allocate(bytes).order(LITTLE_ENDIAN);
    return longer.put(head.rewind()).put(reader.read(head.capacity(), bytes));
  }

  @SuppressWarnings("ByteBufferBackingArray") // The head wraps a whole array.
  private static ByteBuffer pageOf(ByteBuffer head, int from, int to, byte[] parts, int start) {
    int prefixLength = Page.prefixLength(head, 0);
    int slots = to - from;
    int records = Page.TAGS + slots + (slots + 1) * Integer.BYTES + prefixLength;
    ByteSink out = new ByteSink();
    out.reserve(Block.PAYLOAD);
    out.putByte(Integer.BYTES);
    out.putU16(prefixLength);
    out.putInt(slots);
    out.put(head.array(), Page.TAGS + from, slots);
    for (int slot = from; slot <= to; slot++) {
      out.putInt(records + Page.record(head, 0, slot) - start);
    }
    out.put(head.array(), Page.prefix(head, 0), prefixLength);
    int at = out.reserve(parts.length + Block.SLACK_BYTES);
    System.arraycopy(parts, 0, out.array(), at, parts.length);
    return ByteBuffer.wrap(out.array()).order(LITTLE_ENDIAN);
  }
}
