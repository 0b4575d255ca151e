package dev.ogive.table.internal.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/**
 * Reads what {@link ByteSink} wrote, from bytes that may be damaged. It throws {@link
 * MalformedException} rather than read past its end or allocate more than its input could fill.
 */
public final class ByteSource {
  private final byte[] bytes;
  private final int end;
  private int position;

  public ByteSource(byte[] bytes) {
    this(bytes, 0, bytes.length);
  }

  public ByteSource(byte[] bytes, int from, int to) {
    this.bytes = bytes;
    position = from;
    end = to;
  }

  public int remaining() {
    return end - position;
  }

  /** Steps over {@code length} bytes, and returns their offset in the array. */
  public int skip(int length) {
    MalformedException.check(length >= 0 && length <= remaining(), "it ends too early");
    int offset = position;
    position += length;
    return offset;
  }

  public int getU8() {
    return bytes[skip(1)] & 0xFF;
  }

  public int getU16() {
    return Bytes.getU16(bytes, skip(Short.BYTES));
  }

  public int getInt() {
    return Bytes.getInt(bytes, skip(Integer.BYTES));
  }

  public long getLong() {
    return Bytes.getLong(bytes, skip(Long.BYTES));
  }

  public long getVarint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = getU8();
      value |= (next & 0x7FL) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw new MalformedException("a varint is longer than ten bytes");
  }

  /** Reads the varint count of items that follow, each at least {@code itemBytes} long. */
  public int getCount(int itemBytes) {
    long count = getVarint();
    MalformedException.check(
        count >= 0 && count <= remaining() / itemBytes, "a count exceeds the bytes that follow");
    return (int) count;
  }

  public byte[] getSized() {
    int offset = skip(getCount(1));
    return Arrays.copyOfRange(bytes, offset, position);
  }

  public String getText() {
    return new String(getSized(), UTF_8);
  }
}
