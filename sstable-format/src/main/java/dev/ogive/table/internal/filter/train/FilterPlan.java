package dev.ogive.table.internal.filter.train;

import dev.ogive.table.internal.filter.LearnedFilter;
import dev.ogive.table.internal.filter.scorer.Scorer;

/** A learned filter that meets the target on held-out non-keys, but is not built yet. */
interface FilterPlan {
  /** The estimated size, without the scorer's. */
  double bytes();

  /** The share of the held-out non-keys that is expected to pass. */
  double expectedRate();

  /** Builds it from the score and the hash of every key. */
  LearnedFilter build(Scorer scorer, int[] scores, long[] hashes);
}
