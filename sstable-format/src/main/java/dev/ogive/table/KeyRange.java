package dev.ogive.table;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A half-open range of keys in unsigned byte order, and the direction to walk it in. Immutable. */
public final class KeyRange {
  private static final byte[] LOWEST_KEY = {};

  private final byte[] lowerBound;
  private final byte @Nullable [] upperBound;
  private final boolean reversed;

  private KeyRange(byte[] lowerBound, byte @Nullable [] upperBound, boolean reversed) {
    this.lowerBound = lowerBound;
    this.upperBound = upperBound;
    this.reversed = reversed;
  }

  /** Every key. */
  public static KeyRange all() {
    return new KeyRange(LOWEST_KEY, null, false);
  }

  /** The keys at or after {@code from}. */
  public static KeyRange from(byte[] from) {
    return new KeyRange(from.clone(), null, false);
  }

  /** The keys in {@code [from, to)}; none, unless {@code from} sorts before {@code to}. */
  public static KeyRange between(byte[] from, byte[] to) {
    return new KeyRange(from.clone(), to.clone(), false);
  }

  /** The keys that start with {@code prefix}. */
  public static KeyRange prefix(byte[] prefix) {
    int length = prefix.length;
    while (length > 0 && prefix[length - 1] == (byte) 0xFF) {
      length--;
    }
    if (length == 0) {
      return from(prefix);
    }
    byte[] end = Arrays.copyOf(prefix, length);
    end[length - 1]++;
    return new KeyRange(prefix.clone(), end, false);
  }

  /** The same keys in the opposite direction. */
  public KeyRange reversed() {
    return new KeyRange(lowerBound, upperBound, !reversed);
  }

  /** Whether the range is walked from its highest key down. */
  public boolean isReversed() {
    return reversed;
  }

  /** The inclusive lower bound. The empty key is the lowest of all. */
  public byte[] lowerBound() {
    return lowerBound.clone();
  }

  /** The exclusive upper bound, or null if there is none. */
  public byte @Nullable [] upperBound() {
    return upperBound == null ? null : upperBound.clone();
  }

  @Override
  public String toString() {
    HexFormat hex = HexFormat.of().withUpperCase();
    String end = upperBound == null ? "end" : "0x" + hex.formatHex(upperBound);
    return "[0x" + hex.formatHex(lowerBound) + ", " + end + (reversed ? ") reversed" : ")");
  }
}
