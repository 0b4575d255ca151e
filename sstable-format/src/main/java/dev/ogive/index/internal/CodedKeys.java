package dev.ogive.index.internal;

/** Sorted keys as models see them. There is at least one. */
interface CodedKeys {
  int count();

  double code(int position);

  byte[] bytes(int position);

  /** Whether the key equals the one before it. */
  boolean repeats(int position);

  /** The prefix that vector input skips. */
  int sharedBytes();

  /** How many keys at each end may be outliers, which must not stretch the scale of the rest. */
  static int outliers(int count) {
    return Math.min(count / 256, 32);
  }
}
