package dev.ogive.table.internal.bytes;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;

/**
 * The one hash of a key, computed once per look-up and shared by the delta index, filters and
 * pages. It is part of the file format. Pages use its lowest byte.
 */
public final class KeyHash {
  private static final Hasher64 HASHER = Hashing.wyhashFinal4();

  private KeyHash() {}

  public static long of(byte[] key) {
    return HASHER.hashBytesToLong(key, 0, key.length);
  }

  public static long of(byte[] bytes, int offset, int length) {
    return HASHER.hashBytesToLong(bytes, offset, length);
  }
}
