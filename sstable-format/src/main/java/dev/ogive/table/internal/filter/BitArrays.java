package dev.ogive.table.internal.filter;

/** Bit arrays as 64-bit words, lowest bit first. */
public final class BitArrays {
  private BitArrays() {}

  public static void set(long[] words, int bit) {
    words[bit >>> 6] |= 1L << bit;
  }

  public static int get(long[] words, int bit) {
    return (int) (words[bit >>> 6] >>> bit) & 1;
  }
}
