package dev.ogive.table.internal.page;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.KeyHash;

/**
 * The hash of a {@link PointIndex}, and part of the file format. For keys of 8 to 16 bytes it takes
 * a quarter of the instructions of {@link KeyHash}, and so lets a get's first cache miss start
 * sooner.
 */
public final class PointHash {
  private static final long FIRST_MASK = 0xA076_1D64_78BD_642FL;
  private static final long LAST_MASK = 0xE703_7ED1_A0B4_28DBL;

  /** Short enough to be part of its instruction. Without it, some regular keys crowd together. */
  private static final long SPREAD = 0x7FEB_352D;

  private PointHash() {}

  /** Whether a key's first and last 8 bytes cover it. */
  public static boolean takesWords(int length) {
    return length >= Long.BYTES && length <= 2 * Long.BYTES;
  }

  public static long of(byte[] bytes, int offset, int length) {
    if (!takesWords(length)) {
      return KeyHash.of(bytes, offset, length);
    }
    long first = Bytes.getLong(bytes, offset) ^ FIRST_MASK;
    long last = Bytes.getLong(bytes, offset + length - Long.BYTES) ^ LAST_MASK;
    return (((first * last) ^ Math.multiplyHigh(first, last)) + length) * SPREAD;
  }
}
