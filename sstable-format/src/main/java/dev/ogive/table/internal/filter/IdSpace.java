package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.HeapSize;
import java.util.Arrays;

/**
 * Numbers the keys that differ from a first key only in an id at their end: its last decimal digits
 * if it has at least four, or else its last eight bytes. No two keys get the same offset.
 */
public final class IdSpace {
  /** The offset of a key of another form. As an unsigned number it is beyond any bitmap. */
  static final long OUTSIDE = -1;

  private static final int MIN_DIGITS = 4;
  private static final int MAX_DIGITS = 10;

  private final byte[] firstKey;
  private final boolean decimal;
  private final int prefixBytes;
  private final long firstId;

  public IdSpace(byte[] firstKey) {
    this.firstKey = firstKey;
    int length = firstKey.length;
    int digits = 0;
    while (digits < Math.min(length, MAX_DIGITS) && isDigit(firstKey[length - 1 - digits])) {
      digits++;
    }
    decimal = digits >= MIN_DIGITS;
    prefixBytes = length - (decimal ? digits : Math.min(length, Long.BYTES));
    firstId = id(firstKey, prefixBytes, length);
  }

  private static boolean isDigit(byte value) {
    return value >= '0' && value <= '9';
  }

  /** How far the key's id lies past the first key's, as an unsigned number. */
  public long offsetOf(byte[] bytes, int from, int to) {
    if (to - from != firstKey.length
        || (prefixBytes > 0
            && !Arrays.equals(bytes, from, from + prefixBytes, firstKey, 0, prefixBytes))) {
      return OUTSIDE;
    }
    long id = id(bytes, from + prefixBytes, to);
    return Long.compareUnsigned(id, firstId) < 0 || (decimal && id < 0) ? OUTSIDE : id - firstId;
  }

  private long id(byte[] bytes, int from, int to) {
    if (!decimal) {
      return Bytes.head(bytes, from, to) >>> (Long.SIZE - Byte.SIZE * (to - from));
    }
    long id = 0;
    for (int i = from; i < to; i++) {
      if (!isDigit(bytes[i])) {
        return OUTSIDE;
      }
      id = 10 * id + (bytes[i] - '0');
    }
    return id;
  }

  byte[] firstKey() {
    return firstKey;
  }

  public long memoryBytes() {
    return HeapSize.ofObject(17) + HeapSize.ofArray(firstKey.length, 1);
  }
}
