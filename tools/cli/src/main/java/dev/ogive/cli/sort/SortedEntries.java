package dev.ogive.cli.sort;

/** Entries with distinct keys, in ascending order. It starts before the first one. */
public interface SortedEntries {
  boolean next();

  /** The array is the caller's to keep. */
  byte[] key();

  byte[] value();
}
