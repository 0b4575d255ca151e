package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.filter.scorer.Scorer;
import java.util.List;

/** A filter whose rate depends on a key's score. */
public interface LearnedFilter extends Filter {
  Scorer scorer();

  /** The second half of a probe, once the scorer has done the first. */
  boolean mayContain(int score, long hash);

  double rateAt(int score);

  List<ScoreRegion> regions();
}
