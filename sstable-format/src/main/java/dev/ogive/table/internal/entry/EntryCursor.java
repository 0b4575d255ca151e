package dev.ogive.table.internal.entry;

/**
 * Walks versioned entries: keys ascending, and the versions of one key from newest to oldest. Each
 * move returns whether the cursor stands on an entry; after false, only a seek is allowed.
 */
public interface EntryCursor {
  /** Moves to the newest version of the first key at or after {@code key}. */
  boolean seek(byte[] key);

  /** Moves to the oldest version of the last key strictly before {@code key}. */
  boolean seekBefore(byte[] key);

  boolean seekToLast();

  boolean next();

  boolean previous();

  /** Holds the key in its first {@link #keyLength} bytes, until the next move. */
  byte[] keyBuffer();

  int keyLength();

  long sequence();

  boolean isTombstone();

  int valueLength();

  void copyValue(byte[] into, int offset);

  /** False promises that the cursor never stands on two versions of one key. */
  default boolean mayRepeatKeys() {
    return true;
  }

  default boolean seekToFirst() {
    return seek(new byte[0]);
  }

  /** Lets later cursors reuse this one's buffers. It is optional, and nothing may follow it. */
  default void release() {}

  /** Returns a copy of the value. */
  default byte[] value() {
    byte[] value = new byte[valueLength()];
    copyValue(value, 0);
    return value;
  }
}
