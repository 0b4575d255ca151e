package dev.ogive.table.internal.entry;

/** The largest entry that a table or a store takes. */
public final class Limits {
  public static final int MAX_KEY_BYTES = 64 << 10;
  public static final int MAX_VALUE_BYTES = 256 << 20;
  public static final long MAX_SEQUENCE = (1L << 56) - 1;

  private Limits() {}

  public static void checkKey(int length) {
    check("key", length, MAX_KEY_BYTES);
  }

  public static void checkValue(int length) {
    check("value", length, MAX_VALUE_BYTES);
  }

  private static void check(String what, int length, int limit) {
    if (length > limit) {
      throw new IllegalArgumentException(
          "A " + what + " of " + length + " bytes is past the limit of " + limit + " bytes");
    }
  }
}
