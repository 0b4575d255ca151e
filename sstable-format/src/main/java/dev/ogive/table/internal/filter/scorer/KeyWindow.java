package dev.ogive.table.internal.filter.scorer;

/**
 * The bytes that a string model reads: those after the common prefix, and of a long rest only both
 * ends. That bounds the time a score takes.
 */
final class KeyWindow {
  static final int END_BYTES = 16;
  static final int MAX_BYTES = 2 * END_BYTES;

  private KeyWindow() {}

  /** Copies the window of {@code bytes[from, to)} to {@code window}, and returns its length. */
  static int copy(byte[] bytes, int from, int to, int prefixBytes, byte[] window) {
    int start = Math.min(from + prefixBytes, to);
    int length = Math.min(to - start, MAX_BYTES);
    System.arraycopy(bytes, start, window, 0, length);
    if (to - start > MAX_BYTES) {
      System.arraycopy(bytes, to - END_BYTES, window, END_BYTES, END_BYTES);
    }
    return length;
  }
}
