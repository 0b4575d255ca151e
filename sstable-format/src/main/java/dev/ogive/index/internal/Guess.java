package dev.ogive.index.internal;

/**
 * A predicted position and its leaf's errors, packed in a long.
 *
 * <pre>
 * position (32 bits) | use the B-tree (1) | 0 | standard error (10) | above (10) | below (10)
 * </pre>
 *
 * <p>An error is a 5-bit number and a 5-bit shift, rounded up.
 */
final class Guess {
  static final int USE_TREE = 1 << 31;

  /** Keeps sums of errors within an int. Searches correct what lies beyond. */
  private static final int MAX_ERROR = 1 << 29;

  private Guess() {}

  static int errors(int below, int above, int standardError) {
    return encode(below) | encode(above) << 10 | encode(standardError) << 20;
  }

  static long of(int position, int errors) {
    return (long) position << 32 | Integer.toUnsignedLong(errors);
  }

  static int position(long guess) {
    return (int) (guess >>> 32);
  }

  static boolean needsTree(long guess) {
    return (int) guess < 0;
  }

  /** How far below its prediction a stored key may be. */
  static int below(long guess) {
    return decode((int) guess);
  }

  static int above(long guess) {
    return decode((int) guess >>> 10);
  }

  static int standardError(long guess) {
    return decode((int) guess >>> 20);
  }

  private static int encode(int error) {
    int digits = Math.min(error, MAX_ERROR);
    int shift = 0;
    for (; digits > 31; shift++) {
      digits = (digits + 1) >>> 1;
    }
    return shift << 5 | digits;
  }

  private static int decode(int bits) {
    return (bits & 31) << (bits >>> 5 & 31);
  }
}
