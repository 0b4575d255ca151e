package dev.ogive.table.internal.page;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.model.Position;
import java.nio.ByteBuffer;

/**
 * Reads a page where it lies: an uncompressed {@link Block} at {@code at} in a buffer.
 *
 * <pre>
 * u8 offset width | u16 prefix length | u32 count
 * count tags: the lowest byte of each key's hash
 * count + 1 offsets, u16 or u32, from the start of the block
 * the prefix that all its keys share
 * in a large page, its {@link PageParts}
 * records: varint suffix length | suffix | varint (sequence &lt;&lt; 3 | kind) | value
 * </pre>
 *
 * <p>Tags, unlike key heads, tell keys apart whatever their shape. So a get waits for memory twice:
 * for the start of the page, and for one record.
 */
public final class Page {
  public static final int VALUE = 0;
  public static final int TOMBSTONE = 1;

  /** The value is a block of its own: u64 offset, u32 block length, u32 value length. */
  public static final int LARGE_VALUE = 2;

  /** The value follows its u16 length, so that the record can be read without its page. */
  public static final int SIZED_VALUE = 3;

  public static final int KIND_BITS = 3;
  public static final int LARGE_VALUE_POINTER_BYTES = 16;

  /** Results of {@link #find}. Any other is for {@link #foundAt} and its neighbours. */
  public static final int ABSENT = -1;

  public static final int DELETED = -2;

  private static final int KIND_MASK = (1 << KIND_BITS) - 1;
  private static final int TOO_NEW = -3;

  static final int OFFSET_WIDTH = Block.PAYLOAD;
  static final int PREFIX_LENGTH = OFFSET_WIDTH + 1;
  static final int COUNT = PREFIX_LENGTH + 2;
  static final int TAGS = COUNT + 4;

  private static final long LOW_BITS = 0x0101_0101_0101_0101L;
  private static final long LOW_SEVEN_BITS = 0x7F7F_7F7F_7F7F_7F7FL;

  private Page() {}

  /** Checks that every record lies within the page. */
  public static void validate(ByteBuffer page, int at, int length) {
    MalformedException.check(length >= TAGS && Block.isPlain(page, at), "its header is invalid");
    int width = page.get(at + OFFSET_WIDTH);
    int count = count(page, at);
    MalformedException.check(
        (width == 2 || width == 4) && count > 0 && TAGS + count + (count + 1L) * width <= length,
        "its header is invalid");
    int previous = prefix(page, at) + prefixLength(page, at) - at;
    for (int slot = 0; slot <= count; slot++) {
      int offset = record(page, at, slot) - at;
      MalformedException.check(offset >= previous && offset <= length, "a record is out of place");
      previous = offset + 2;
    }
  }

  public static int count(ByteBuffer page, int at) {
    return page.getInt(at + COUNT);
  }

  public static int prefixLength(ByteBuffer page, int at) {
    return page.getChar(at + PREFIX_LENGTH);
  }

  public static int prefix(ByteBuffer page, int at) {
    int count = count(page, at);
    return at + TAGS + count + (count + 1) * page.get(at + OFFSET_WIDTH);
  }

  /** Where a record starts; for the slot past the last, where that one ends. */
  public static int record(ByteBuffer page, int at, int slot) {
    int offsets = offsets(page, at);
    return hasWideOffsets(page, at)
        ? at + page.getInt(offsets + 4 * slot)
        : at + page.getChar(offsets + 2 * slot);
  }

  public static int offsets(ByteBuffer page, int at) {
    return at + TAGS + count(page, at);
  }

  public static boolean hasWideOffsets(ByteBuffer page, int at) {
    return page.get(at + OFFSET_WIDTH) != 2;
  }

  /**
   * Finds the key's newest version up to {@code snapshot}. It counts as deleted if it is a
   * tombstone or older than {@code deletedBelow}.
   */
  public static long find(
      ByteBuffer page, int at, byte[] key, long hash, long snapshot, long deletedBelow) {
    int count = count(page, at);
    if (!hasPrefix(page, at, key)) {
      return ABSENT;
    }
    long wanted = (hash & 0xFF) * LOW_BITS;
    for (int first = 0; first < count; first += Long.BYTES) {
      long matches = zeroBytes(page.getLong(at + TAGS + first) ^ wanted);
      for (; matches != 0; matches &= matches - 1) {
        int slot = first + (Long.numberOfTrailingZeros(matches) >>> 3);
        if (slot >= count) {
          return ABSENT;
        }
        long found = match(page, at, slot, key, snapshot, deletedBelow);
        if (found != ABSENT) {
          return found == TOO_NEW ? findOlder(page, at, slot, key, snapshot, deletedBelow) : found;
        }
      }
    }
    return ABSENT;
  }

  /**
   * As {@link #find}, but first tries the eight slots around a predicted {@link Position}. That has
   * no loop to mispredict, and rarely reads the record of another key with the same tag.
   */
  public static long findNear(
      ByteBuffer page,
      int at,
      long position,
      byte[] key,
      long hash,
      long snapshot,
      long deletedBelow) {
    int count = count(page, at);
    int first = Math.max(0, Position.within(position, count) - Long.BYTES / 2);
    long matches = zeroBytes(page.getLong(at + TAGS + first) ^ ((hash & 0xFF) * LOW_BITS));
    int slot = first + (Long.numberOfTrailingZeros(matches) >>> 3);
    // After an equal tag, this may be an older version of the key.
    if (matches != 0
        && slot < count
        && page.get(at + TAGS + slot - 1) != (byte) hash
        && hasPrefix(page, at, key)) {
      long found = match(page, at, slot, key, snapshot, deletedBelow);
      if (found != ABSENT && found != TOO_NEW) {
        return found;
      }
    }
    return find(page, at, key, hash, snapshot, deletedBelow);
  }

  /** The top bit of each byte that is zero. */
  private static long zeroBytes(long word) {
    return ~(((word & LOW_SEVEN_BITS) + LOW_SEVEN_BITS) | word | LOW_SEVEN_BITS);
  }

  /** Snapshots can keep any number of versions, so this bisects the slots after one too new. */
  private static long findOlder(
      ByteBuffer page, int at, int tooNew, byte[] key, long snapshot, long deletedBelow) {
    long found = ABSENT;
    for (int low = tooNew + 1, high = count(page, at); low < high; ) {
      int middle = (low + high) >>> 1;
      long result = match(page, at, middle, key, snapshot, deletedBelow);
      if (result == TOO_NEW) {
        low = middle + 1;
      } else {
        high = middle;
        found = result;
      }
    }
    return found;
  }

  private static boolean hasPrefix(ByteBuffer page, int at, byte[] key) {
    int prefixLength = prefixLength(page, at);
    return key.length >= prefixLength && equal(page, prefix(page, at), key, 0, prefixLength);
  }

  private static long match(
      ByteBuffer page, int at, int slot, byte[] key, long snapshot, long deletedBelow) {
    int prefixLength = prefixLength(page, at);
    int suffixLength = key.length - prefixLength;
    int record = record(page, at, slot);
    int suffix = record + varintBytes(suffixLength);
    if (varint(page, record) != suffixLength
        || !equal(page, suffix, key, prefixLength, key.length)) {
      return ABSENT;
    }
    long version = varint(page, suffix + suffixLength);
    int value = suffix + suffixLength + bytesBeforeValue(version);
    return version >>> KIND_BITS > snapshot
        ? TOO_NEW
        : found(version, value, record(page, at, slot + 1), deletedBelow);
  }

  private static long found(long version, int value, int end, long deletedBelow) {
    int kind = kind(version, end - value);
    if (kind == TOMBSTONE || version >>> KIND_BITS < deletedBelow) {
      return DELETED;
    }
    return (long) value << 32 | (kind == LARGE_VALUE ? 1L << 31 : 0) | (end - value);
  }

  public static int foundAt(long found) {
    return (int) (found >>> 32);
  }

  public static int foundLength(long found) {
    return (int) found & Integer.MAX_VALUE;
  }

  public static boolean foundLargeValue(long found) {
    return (int) found < 0;
  }

  /** From a record's version to its value. */
  public static int bytesBeforeValue(long version) {
    return varintBytes(version) + (kind(version) == SIZED_VALUE ? Character.BYTES : 0);
  }

  static int kind(long version) {
    return (int) version & KIND_MASK;
  }

  /** A record's kind, checked against the length of its value. */
  public static int kind(long version, int valueBytes) {
    int kind = kind(version);
    MalformedException.check(
        kind == LARGE_VALUE
            ? valueBytes == LARGE_VALUE_POINTER_BYTES
            : kind <= SIZED_VALUE && valueBytes >= 0,
        "a record is malformed");
    return kind;
  }

  /**
   * The first slot whose key is at or after {@code key}, or the count if there is none. The search
   * gallops outwards from the slot {@code guess}.
   */
  public static int lowerBound(ByteBuffer page, int at, byte[] key, int guess) {
    int prefixLength = prefixLength(page, at);
    int high = count(page, at);
    int order =
        compare(page, prefix(page, at), prefixLength, key, 0, Math.min(key.length, prefixLength));
    if (order != 0) {
      return order > 0 ? 0 : high;
    }
    int low = 0;
    int middle = guess;
    for (int reach = 1; low < high; reach = Math.min(2 * reach, high)) {
      int record = record(page, at, middle);
      int length = (int) varint(page, record);
      if (compare(page, record + varintBytes(length), length, key, prefixLength, key.length) < 0) {
        low = middle + 1;
        middle = Math.min(middle + reach, (low + high) >>> 1);
      } else {
        high = middle;
        middle = Math.max(middle - reach, (low + high) >>> 1);
      }
    }
    return low;
  }

  static boolean equal(ByteBuffer page, int at, byte[] key, int from, int to) {
    int length = to - from;
    if (length < Long.BYTES) {
      long differences = Long.reverseBytes(page.getLong(at)) ^ Bytes.head(key, from, to);
      return (differences & ~(-1L >>> (8 * length))) == 0;
    }
    int last = length - Long.BYTES;
    // Setting up the loop would take the compiler's code longer than these two comparisons.
    if (last <= Long.BYTES) {
      return page.getLong(at) == Bytes.getLong(key, from)
          && page.getLong(at + last) == Bytes.getLong(key, from + last);
    }
    for (int i = 0; i < last; i += Long.BYTES) {
      if (page.getLong(at + i) != Bytes.getLong(key, from + i)) {
        return false;
      }
    }
    return page.getLong(at + last) == Bytes.getLong(key, from + last);
  }

  private static int compare(ByteBuffer page, int at, int length, byte[] key, int from, int to) {
    int shorter = Math.min(length, to - from);
    for (int i = 0; i < shorter; i += Long.BYTES) {
      int unused = 8 * Math.max(0, Long.BYTES - (shorter - i));
      long stored = Long.reverseBytes(page.getLong(at + i)) >>> unused;
      long given = Bytes.head(key, from + i, to) >>> unused;
      if (stored != given) {
        return Long.compareUnsigned(stored, given);
      }
    }
    return Integer.compare(length, to - from);
  }

  public static long varint(ByteBuffer page, int at) {
    long value = page.get(at);
    if (value >= 0) {
      return value;
    }
    value &= 0x7F;
    for (int i = 1; i < 9; i++) {
      long next = page.get(at + i);
      value |= (next & 0x7F) << (7 * i);
      if (next >= 0) {
        return value;
      }
    }
    throw new MalformedException("a varint is too long");
  }

  public static int varintBytes(long value) {
    return value >>> 7 == 0 ? 1 : (70 - Long.numberOfLeadingZeros(value)) / 7;
  }
}
