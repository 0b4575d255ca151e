package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.filter.scorer.Scorer;
import java.util.List;

/** A filter whose rate depends on a key's score. */
interface LearnedFilter extends Filter {
  Scorer scorer();

  double rateAt(int score);

  List<ScoreRegion> regions();
}
