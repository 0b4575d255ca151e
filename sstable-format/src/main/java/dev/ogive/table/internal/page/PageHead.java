package dev.ogive.table.internal.page;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import java.util.zip.CRC32C;

/**
 * The start of a page, which says where its records are. A <i>slot</i> is a record's number.
 *
 * <pre>
 * 5 bytes of the {@link Block}'s frame
 * u8 checks &lt;&lt; 4 | offset width,  u16 prefix length,  u32 count
 * count tags: the lowest byte of each key's hash
 * count + 1 offsets, u16 or u32, from the start of the block
 * the prefix that all its keys share
 * if checks &gt; 0: u32 stamp
 * if checks &gt; 1: u32 checksum of the head
 * </pre>
 *
 * <p>If checks is {@code 2 + n}, each <i>group</i> of {@code 2^n} records starts with a checksum of
 * its own, so that a get need read and check only the head and one group.
 */
final class PageHead {
  static final int LAYOUT = Block.PAYLOAD;
  static final int TAGS = LAYOUT + 7;
  static final int STAMP_ONLY = 1;
  static final int GROUPS_OF_ONE = 2;

  private static final int PREFIX_LENGTH = LAYOUT + 1;
  private static final int COUNT = PREFIX_LENGTH + 2;
  private static final long LOW_BITS = 0x0101_0101_0101_0101L;
  private static final long LOW_SEVEN_BITS = 0x7F7F_7F7F_7F7F_7F7FL;

  private final CRC32C crc = new CRC32C();
  byte[] bytes = {};
  int count;
  int prefixAt;
  int prefixLength;

  /** Where the head ends. */
  int end;

  private int checks;
  private boolean wideOffsets;
  private int groupMask;

  /** Stores only a change, because G1 puts a fence after a store to an old object. */
  void moveTo(byte[] array) {
    if (bytes != array) {
      bytes = array;
    }
  }

  /** Reads the fields before the tags, from {@link #bytes}. No length may exceed the page's. */
  void parse(int pageBytes) {
    int width = bytes[LAYOUT] & 0xF;
    checks = (bytes[LAYOUT] & 0xFF) >>> 4;
    count = Bytes.getInt(bytes, COUNT);
    prefixLength = Bytes.getU16(bytes, PREFIX_LENGTH);
    long prefix = TAGS + (count + 1L) * (width + 1) - 1;
    long last = prefix + prefixLength + (long) Integer.BYTES * Math.min(checks, GROUPS_OF_ONE);
    MalformedException.check(
        (width == 2 || width == 4) && count > 0 && last <= pageBytes, "its head is invalid");
    prefixAt = (int) prefix;
    end = (int) last;
    wideOffsets = width == 4;
    groupMask = hasGroups() ? (1 << (checks - GROUPS_OF_ONE)) - 1 : 0;
  }

  boolean hasGroups() {
    return checks >= GROUPS_OF_ONE;
  }

  int stamp() {
    return checks == 0 ? Stamps.NO_STAMP : Bytes.getInt(bytes, prefixAt + prefixLength);
  }

  /** What the last four bytes of a head with groups should be. */
  int checksum(long pageOffset) {
    return Bytes.checksum(crc, bytes, LAYOUT, end - Integer.BYTES) ^ Long.hashCode(pageOffset);
  }

  /** Where a slot's bytes start, and so where those of the slot before it end. */
  int offset(int slot) {
    return wideOffsets
        ? Bytes.getInt(bytes, TAGS + count + 4 * slot)
        : Bytes.getU16(bytes, TAGS + count + 2 * slot);
  }

  /** Where a slot's record starts, after any checksum. */
  int recordAt(int slot) {
    return offset(slot) + (hasGroups() && (slot & groupMask) == 0 ? Integer.BYTES : 0);
  }

  /** The first slot of this slot's group. */
  int groupStart(int slot) {
    return slot & ~groupMask;
  }

  /** The first slot after this slot's group. */
  int groupEnd(int slot) {
    return Math.min(count, (slot | groupMask) + 1);
  }

  boolean hasTag(int slot, byte tag) {
    return slot >= 0 && bytes[TAGS + slot] == tag;
  }

  /** The first slot at or after {@code from} that has a tag, or -1. Compares eight at a time. */
  int nextWithTag(int from, byte tag) {
    for (int first = from; first < count; first += Long.BYTES) {
      long word = Bytes.getLong(bytes, TAGS + first) ^ ((tag & 0xFF) * LOW_BITS);
      long zeroBytes = ~(((word & LOW_SEVEN_BITS) + LOW_SEVEN_BITS) | word | LOW_SEVEN_BITS);
      if (zeroBytes != 0) {
        int slot = first + (Long.numberOfTrailingZeros(zeroBytes) >>> 3);
        return slot < count ? slot : -1;
      }
    }
    return -1;
  }

  /** The last slot at or before {@code from} that has a tag, or -1. */
  int previousWithTag(int from, byte tag) {
    int slot = from;
    while (slot >= 0 && bytes[TAGS + slot] != tag) {
      slot--;
    }
    return slot;
  }

  /** Compares the prefix with as many bytes of a key. */
  int comparePrefix(byte[] key) {
    int length = Math.min(key.length, prefixLength);
    return Bytes.compareWords(bytes, prefixAt, prefixLength, key, 0, length);
  }
}
