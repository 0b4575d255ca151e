package dev.ogive.internal.read;

/** Hears when a scan has stepped over a long stretch of entries without finding a live one. */
public interface DeadEntryListener {
  /**
   * Reports one stretch.
   *
   * @param key a key within it
   * @param inMemtables how many of the entries came from memtables
   */
  void skipped(byte[] key, int entries, int inMemtables);
}
