package dev.ogive.table.internal.page;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.entry.Limits;
import java.util.zip.CRC32C;

/**
 * One version of one key, in bytes on the heap. An object is reused for record after record.
 *
 * <pre>
 * varint suffix length | suffix | varint (sequence &lt;&lt; 3 | kind) | value
 * </pre>
 *
 * <p>The suffix is the key without its page's prefix.
 */
public final class PageRecord {
  public static final int VALUE = 0;
  public static final int TOMBSTONE = 1;

  /** In place of the value stands a {@link LargeValue}. */
  public static final int LARGE_VALUE = 2;

  /** The value follows its u16 length, so that the record can be read without its page's head. */
  public static final int SIZED_VALUE = 3;

  public static final int KIND_BITS = 3;

  /** The most bytes that a record has, apart from its suffix and its value. */
  public static final int MAX_FIELD_BYTES = 3 + 9 + Character.BYTES;

  private final CRC32C crc = new CRC32C();
  byte[] bytes = {};
  private int suffixAt;
  private int suffixLength;
  private long version;
  private int valueAt;
  private int valueLength;

  /** Stores only a change, because G1 puts a fence after a store to an old object. */
  void moveTo(byte[] array) {
    if (bytes != array) {
      bytes = array;
    }
  }

  /** Parses the record at {@code [from, to)} in {@link #bytes}. */
  void parse(int from, int to) {
    long length = varint(from);
    suffixAt = from + varintBytes(length);
    MalformedException.check(
        length < to - suffixAt && length <= Limits.MAX_KEY_BYTES, "a key is too long");
    suffixLength = (int) length;
    version = varint(suffixAt + suffixLength);
    valueAt = suffixAt + suffixLength + varintBytes(version);
    valueAt += kind() == SIZED_VALUE ? Character.BYTES : 0;
    valueLength = to - valueAt;
    MalformedException.check(kind() <= SIZED_VALUE && valueLength >= 0, "a record is malformed");
  }

  /**
   * Parses a record of kind {@link #SIZED_VALUE}, and returns where it ends. Only the bytes before
   * its value need be there.
   */
  int parseSized(int from, int to) {
    parse(from, to);
    MalformedException.check(kind() == SIZED_VALUE, "a record has no length");
    valueLength = Bytes.getU16(bytes, valueAt - Character.BYTES);
    return valueAt + valueLength;
  }

  private long varint(int at) {
    long value = bytes[at];
    if (value >= 0) {
      return value;
    }
    value &= 0x7F;
    for (int i = 1; i < 9; i++) {
      long next = bytes[at + i];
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

  /**
   * What the group of records at {@code bytes[from, to)} should start with. The stamp and the file
   * offset tie it to its table and its place.
   */
  int groupChecksum(int from, int to, long fileOffset, int stamp) {
    return Bytes.checksum(crc, bytes, from + Integer.BYTES, to) ^ Long.hashCode(fileOffset) ^ stamp;
  }

  void checkGroup(int from, int to, long fileOffset, int stamp) {
    MalformedException.check(
        Bytes.getInt(bytes, from) == groupChecksum(from, to, fileOffset, stamp),
        "the checksum of a record does not match");
  }

  /** Compares the suffix with a key's bytes from {@code from} on. */
  int compareSuffix(byte[] key, int from) {
    return Bytes.compareWords(bytes, suffixAt, suffixLength, key, from, key.length);
  }

  public int suffixLength() {
    return suffixLength;
  }

  /** Copies whole words, which is quickest for a few bytes, so {@code key} needs 8 to spare. */
  public void copySuffix(byte[] key, int at) {
    Bytes.putLong(key, at, Bytes.getLong(bytes, suffixAt));
    for (int i = Long.BYTES; i < suffixLength; i += Long.BYTES) {
      Bytes.putLong(key, at + i, Bytes.getLong(bytes, suffixAt + i));
    }
  }

  /** As stored, before any base is added. */
  public long sequence() {
    return version >>> KIND_BITS;
  }

  public int kind() {
    return (int) version & ((1 << KIND_BITS) - 1);
  }

  /** The array that holds the value, until the next record is read. */
  public byte[] bytes() {
    return bytes;
  }

  public int valueAt() {
    return valueAt;
  }

  public int valueLength() {
    return valueLength;
  }
}
