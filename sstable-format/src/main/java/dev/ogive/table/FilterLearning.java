package dev.ogive.table;

/** Which filters compete for a table. The smallest that meets the target rate is written. */
public enum FilterLearning {
  /** Only the plain filter. A store then keeps no sample of its misses. */
  OFF,
  /** Also an exact bitmap for dense ids, and models that score a key in nanoseconds. */
  FAST,
  /**
   * Also a recurrent network over the key's bytes, for cold data: it takes seconds to train, and
   * microseconds for each key that is written or looked up.
   */
  GRU
}
