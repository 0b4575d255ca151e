package dev.ogive.index.internal;

import dev.ogive.index.internal.LookupTimer.Candidate;
import dev.ogive.table.internal.model.family.ModelFamily;
import java.util.List;

/** Keys, and probes drawn evenly from them, on which indexes are built and timed. */
public interface IndexTrial {
  int keyCount();

  /** Trains once, and returns a candidate for each search, named by its recipe. */
  List<Candidate> train(Recipe recipe, List<Search> searches);

  /** The B-tree, once for each way to search its pages. */
  List<Candidate> trees();

  Candidate binarySearch();

  /** Whether recipes for these keys may have shifts. */
  boolean takesShifts();

  /** The families that suit these keys as a root, likeliest first. */
  List<ModelFamily> roots(int maxKnots);
}
