package dev.ogive.table.internal.filter;

import java.util.List;
import java.util.Optional;

/** Rules out keys that a table does not hold, and never one that it does. Thread-safe. */
public interface KeyFilter {
  /**
   * Parses what a filter trainer returned. No probe of the result can throw.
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

  /** What the model makes of any key; empty where the filter has no model. */
  Optional<KeyScore> score(byte[] key);

  /** The ranges of scores that have rates of their own; empty if the filter has no model. */
  List<ScoreRegion> regions();

  /** Whether the rate depends on which absent keys are asked for, so that it can drift. */
  default boolean isLearned() {
    return !regions().isEmpty();
  }
}
