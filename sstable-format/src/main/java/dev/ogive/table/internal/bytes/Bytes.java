package dev.ogive.table.internal.bytes;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Reads and writes little-endian integers in byte arrays, and takes keys apart. */
public final class Bytes {
  private static final VarHandle CHAR = view(char[].class);
  private static final VarHandle INT = view(int[].class);
  private static final VarHandle LONG = view(long[].class);
  private static final VarHandle BIG_ENDIAN_LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, BIG_ENDIAN);

  private Bytes() {}

  private static VarHandle view(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, LITTLE_ENDIAN);
  }

  public static int getU16(byte[] bytes, int offset) {
    return (char) CHAR.get(bytes, offset);
  }

  public static int getInt(byte[] bytes, int offset) {
    return (int) INT.get(bytes, offset);
  }

  public static long getLong(byte[] bytes, int offset) {
    return (long) LONG.get(bytes, offset);
  }

  public static void putU16(byte[] bytes, int offset, int value) {
    CHAR.set(bytes, offset, (char) value);
  }

  public static void putInt(byte[] bytes, int offset, int value) {
    INT.set(bytes, offset, value);
  }

  public static void putLong(byte[] bytes, int offset, long value) {
    LONG.set(bytes, offset, value);
  }

  /**
   * The first eight bytes of {@code bytes[from, to)}, padded with zeros, as a big-endian number.
   * Compared unsigned, heads never contradict the order of their keys.
   */
  public static long head(byte[] bytes, int from, int to) {
    int length = to - from;
    if (length >= Long.BYTES) {
      return (long) BIG_ENDIAN_LONG.get(bytes, from);
    }
    if (length > 0 && to >= Long.BYTES) {
      return (long) BIG_ENDIAN_LONG.get(bytes, to - Long.BYTES) << (Long.SIZE - 8 * length);
    }
    long head = 0;
    for (int i = 0; i < length; i++) {
      head |= (bytes[from + i] & 0xFFL) << (56 - 8 * i);
    }
    return head;
  }

  /** The length of the common prefix of two ranges. */
  public static int commonPrefix(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
    int mismatch = Arrays.mismatch(a, aFrom, aTo, b, bFrom, bTo);
    return mismatch < 0 ? aTo - aFrom : mismatch;
  }

  /**
   * Compares stored bytes with {@code key[from, to)}, unsigned. For short keys this is quicker than
   * the JDK's comparison, but it loads whole words: {@code stored} must have 8 bytes to spare.
   */
  public static int compareWords(byte[] stored, int at, int length, byte[] key, int from, int to) {
    int shorter = Math.min(length, to - from);
    for (int i = 0; i < shorter; i += Long.BYTES) {
      int unused = 8 * Math.max(0, Long.BYTES - (shorter - i));
      long left = (long) BIG_ENDIAN_LONG.get(stored, at + i) >>> unused;
      long right = head(key, from + i, to) >>> unused;
      if (left != right) {
        return Long.compareUnsigned(left, right);
      }
    }
    return Integer.compare(length, to - from);
  }

  /** The CRC32C of {@code bytes[from, to)}. */
  public static int checksum(byte[] bytes, int from, int to) {
    return checksum(new CRC32C(), bytes, from, to);
  }

  /** As the other checksum, for a caller that must not allocate. */
  public static int checksum(CRC32C crc, byte[] bytes, int from, int to) {
    crc.reset();
    crc.update(bytes, from, to - from);
    return (int) crc.getValue();
  }

  /** The lowest key that sorts after {@code key}. */
  public static byte[] successor(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }
}
