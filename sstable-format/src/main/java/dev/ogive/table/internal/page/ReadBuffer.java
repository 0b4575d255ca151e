package dev.ogive.table.internal.page;

/** An array that is reused for one copy after another, and grows when it must. */
final class ReadBuffer {
  private static final byte[] EMPTY = {};

  /** So that the fixed fields of a head or a block can be read, whatever was copied. */
  private static final int MIN_BYTES = 64;

  private byte[] bytes = EMPTY;

  /** An array with room for this length and {@link Block#SLACK_BYTES}, holding anything. */
  byte[] atLeast(int length) {
    if (bytes.length < length + Block.SLACK_BYTES) {
      bytes = new byte[MIN_BYTES + length + length / 8];
    }
    return bytes;
  }
}
