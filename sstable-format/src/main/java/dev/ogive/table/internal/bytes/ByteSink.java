package dev.ogive.table.internal.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** A growing byte array that {@link ByteSource} reads back. Integers are little-endian. */
public final class ByteSink {
  private static final int MAX_BYTES = Integer.MAX_VALUE - 16;

  private byte[] bytes = new byte[64];
  private int size;

  /** The backing array, which any later write may replace. */
  public byte[] array() {
    return bytes;
  }

  public int size() {
    return size;
  }

  /** Drops everything past the first {@code newSize} bytes. */
  public void truncate(int newSize) {
    size = newSize;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  /** Appends {@code length} bytes for the caller to fill, and returns their offset. */
  public int reserve(int length) {
    int offset = size;
    if (length > bytes.length - offset) {
      grow((long) offset + length);
    }
    size = offset + length;
    return offset;
  }

  private void grow(long needed) {
    if (needed > MAX_BYTES) {
      throw new IllegalStateException("A buffer of " + needed + " bytes is past the 2 GiB limit");
    }
    // The spare bytes keep a short write after a huge one from doubling the array.
    long capacity = Math.max(needed + 64, 2L * bytes.length);
    bytes = Arrays.copyOf(bytes, (int) Math.min(MAX_BYTES, capacity));
  }

  public void putByte(int value) {
    int offset = reserve(1);
    bytes[offset] = (byte) value;
  }

  public void putU16(int value) {
    int offset = reserve(Short.BYTES);
    Bytes.putU16(bytes, offset, value);
  }

  public void putInt(int value) {
    int offset = reserve(Integer.BYTES);
    Bytes.putInt(bytes, offset, value);
  }

  public void putLong(long value) {
    int offset = reserve(Long.BYTES);
    Bytes.putLong(bytes, offset, value);
  }

  /** Appends an unsigned LEB128 number. */
  public void putVarint(long value) {
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      putByte((int) rest | 0x80);
      rest >>>= 7;
    }
    putByte((int) rest);
  }

  public void put(byte[] source, int from, int length) {
    int offset = reserve(length);
    System.arraycopy(source, from, bytes, offset, length);
  }

  /** Appends a varint length, then the bytes. */
  public void putSized(byte[] source) {
    putVarint(source.length);
    put(source, 0, source.length);
  }

  public void putText(String text) {
    putSized(text.getBytes(UTF_8));
  }
}
