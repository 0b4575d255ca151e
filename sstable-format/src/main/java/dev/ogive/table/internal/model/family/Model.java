package dev.ogive.table.internal.model.family;

/** Predicts a key's position. It may be wrong, and need not be monotone. */
public interface Model {
  /** What a numeric key passes for its bytes. */
  @SuppressWarnings("MutablePublicArray") // It has no element to change.
  byte[] NO_BYTES = {};

  /**
   * Takes the key in both forms: as a non-negative code that never falls as keys rise, and as the
   * bytes that a model with vector input reads.
   */
  double predict(double code, byte[] key);

  long memoryBytes();
}
