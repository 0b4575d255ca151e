package dev.ogive.table.internal.filter;

/** Rules out keys that a table does not hold, and never one that it does. Thread-safe. */
public interface KeyFilter {
  /**
   * Parses what {@link FilterTrainer#finish} returned. No probe of the result can throw.
   *
   * @throws dev.ogive.table.internal.bytes.MalformedException if the bytes do not parse
   * @throws dev.ogive.table.internal.bytes.UnknownFeatureException if a later release wrote them
   */
  static KeyFilter read(byte[] section) {
    return FilterSection.read(section);
  }

  /** False if the key is surely absent. {@code hash} is its {@code KeyHash}. */
  boolean mayContain(byte[] key, long hash);

  /** What this filter holds on the heap, its model included. */
  long memoryBytes();

  FilterReport report();
}
