package dev.ogive.internal.read;

import dev.ogive.table.internal.entry.EntryCursor;
import java.util.Arrays;

/** Remembers the key of an entry after its cursor has moved on. */
public final class KeyBuffer {
  private static final int NO_KEY = -1;

  private byte[] bytes = new byte[32];
  private int length = NO_KEY;

  public void set(EntryCursor entry) {
    length = entry.keyLength();
    if (length > bytes.length) {
      bytes = new byte[2 * length];
    }
    System.arraycopy(entry.keyBuffer(), 0, bytes, 0, length);
  }

  void clear() {
    length = NO_KEY;
  }

  public boolean matches(EntryCursor entry) {
    int count = length;
    if (entry.keyLength() != count) {
      return false;
    }
    // Neighbours in key order mostly share their start, so look at the end first.
    byte[] key = entry.keyBuffer();
    return count == 0
        || (key[count - 1] == bytes[count - 1] && Arrays.equals(key, 0, count, bytes, 0, count));
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, length);
  }
}
