package dev.ogive.table.internal.model;

import dev.ogive.table.internal.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Turns the bytes after a node's prefix into a non-negative number that never falls as keys rise.
 *
 * <pre>
 * u8 positions | for each position, a 128-bit set of the ASCII bytes used there
 * </pre>
 *
 * <p>With no positions the code is the next seven bytes. Text uses few of a byte's values, so its
 * keys would bunch in that code; with alphabets, each position is one digit of a mixed radix.
 */
final class KeyCode {
  private static final int ALPHABET_BYTES = 16;
  private static final int MAX_POSITIONS = 40;
  private static final int RAW_BYTES = 7;
  private static final long MAX_RADIX_PRODUCT = 1L << 54;

  private KeyCode() {}

  static byte[] raw() {
    return new byte[1];
  }

  static int sizeBytes(byte[] model, int at) {
    return 1 + (model[at] & 0xFF) * ALPHABET_BYTES;
  }

  static long of(byte[] model, int at, byte[] key, int from, int to) {
    int positions = model[at] & 0xFF;
    if (positions == 0) {
      // The length tells "a" from "a\0".
      return Bytes.head(key, from, to) >>> 8 << 3 | Math.min(to - from, RAW_BYTES);
    }
    return ofDigits(model, at + 1, positions, key, from, to);
  }

  /** A byte outside its alphabet gets the lowest code of the next byte inside it. */
  private static long ofDigits(byte[] model, int at, int positions, byte[] key, int from, int to) {
    long code = 0;
    int known = to - from;
    for (int i = 0; i < positions; i++) {
      long low = Bytes.getLong(model, at + i * ALPHABET_BYTES);
      long high = Bytes.getLong(model, at + i * ALPHABET_BYTES + Long.BYTES);
      int radix = Long.bitCount(low) + Long.bitCount(high);
      code *= radix;
      if (i < known) {
        int symbol = key[from + i];
        long inHigh = -(symbol >> 6 & 1);
        long half = (high & inHigh) | (low & ~inHigh);
        long bit = 1L << symbol;
        code += symbol < 0 ? radix : Long.bitCount(low & inHigh) + Long.bitCount(half & (bit - 1));
        if (symbol < 0 || (half & bit) == 0) {
          known = 0;
        }
      }
    }
    return code;
  }

  /** Learns the alphabets of samples {@code [from, to)}, or returns null if they are not text. */
  static byte @Nullable [] learnAlphabets(TrainingKeys keys, int from, int to, int depth) {
    // One position past those that tell apart the keys of half a page is fine enough.
    int positions = 1;
    for (int i = from; i + 4 < to; i += 2) {
      positions = Math.max(positions, keys.commonPrefix(i, i + 4) - depth + 2);
    }
    positions = Math.min(positions, MAX_POSITIONS);
    long[] sets = new long[2 * positions];
    for (int i = from; i < to && positions > 0; i++) {
      int start = keys.start(i) + depth;
      for (int p = 0; p < positions && start + p < keys.end(i); p++) {
        int symbol = keys.bytes()[start + p];
        if (symbol < 0) {
          positions = p;
        } else {
          sets[2 * p + (symbol >> 6)] |= 1L << symbol;
        }
      }
    }
    int used = 0;
    for (long product = 1; used < positions && product < MAX_RADIX_PRODUCT; used++) {
      product *= Long.bitCount(sets[2 * used]) + Long.bitCount(sets[2 * used + 1]);
      if (product == 0) {
        break;
      }
    }
    if (used == 0) {
      return null;
    }
    byte[] code = new byte[1 + used * ALPHABET_BYTES];
    code[0] = (byte) used;
    for (int i = 0; i < 2 * used; i++) {
      Bytes.putLong(code, 1 + i * Long.BYTES, sets[i]);
    }
    return code;
  }
}
