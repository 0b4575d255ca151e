package dev.ogive.table.internal.model;

import dev.ogive.table.internal.bytes.Bytes;
import java.util.Arrays;

/** Shortens the keys that only have to tell two pages apart. */
public final class Separators {
  private Separators() {}

  /** The shortest key above {@code low} and at most {@code high}, which must sort after it. */
  public static byte[] between(byte[] low, byte[] high) {
    return Arrays.copyOf(high, Bytes.commonPrefix(low, 0, low.length, high, 0, high.length) + 1);
  }
}
