package dev.ogive.index.internal;

import dev.ogive.index.internal.LookupTimer.Candidate;
import dev.ogive.table.internal.model.family.ModelFamily;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A {@link IndexTrial} over longs. */
public final class LongTrial implements IndexTrial {
  private final long[] keys;
  private final long[] probes;

  public LongTrial(long[] keys) {
    this.keys = keys;
    probes =
        new SplittableRandom(1)
            .ints(LookupTimer.PROBES, 0, keys.length)
            .mapToLong(i -> keys[i])
            .toArray();
  }

  public long[] probes() {
    return probes;
  }

  @Override
  public int keyCount() {
    return keys.length;
  }

  @Override
  public List<Candidate> train(Recipe recipe, List<Search> searches) {
    LongRmi trained = new LongRmi(keys, recipe);
    return searches.stream()
        .map(search -> enter(recipe.withSearch(search), new LongRmi(trained, search)))
        .toList();
  }

  private Candidate enter(Recipe recipe, LongRmi index) {
    return new Candidate(
        recipe.toString(),
        index.memoryBytes(),
        (from, to) -> {
          int sum = 0;
          for (int i = from; i < to; i++) {
            sum += index.lowerBound(probes[i]);
          }
          return sum;
        });
  }

  @Override
  public List<Candidate> trees() {
    return Arrays.stream(LongTree.PageSearch.values())
        .map(search -> enter(new LongTree(keys, search)))
        .toList();
  }

  private Candidate enter(LongTree tree) {
    return new Candidate(
        "B-tree",
        tree.memoryBytes(),
        (from, to) -> {
          int sum = 0;
          for (int i = from; i < to; i++) {
            sum += tree.lowerBound(probes[i]);
          }
          return sum;
        });
  }

  @Override
  public Candidate binarySearch() {
    return new Candidate(
        "binary search",
        0,
        (from, to) -> {
          int sum = 0;
          for (int i = from; i < to; i++) {
            sum += LongSearch.bisect(keys, 0, keys.length, probes[i]);
          }
          return sum;
        });
  }

  @Override
  public boolean takesShifts() {
    return true;
  }

  @Override
  public List<ModelFamily> roots(int maxKnots) {
    return List.of(
        new ModelFamily(ModelFamily.Kind.HISTOGRAM, 0, Math.min(2 * maxKnots, 1024)),
        new ModelFamily(ModelFamily.Kind.SPLINE, 0, Math.min(maxKnots, 256)),
        new ModelFamily(
            ModelFamily.Kind.HISTOGRAM, 0, Math.min(4 * maxKnots, ModelFamily.MAX_KNOTS)),
        ModelFamily.LINEAR,
        ModelFamily.MULTIVARIATE,
        ModelFamily.parse("network(1x16)"),
        ModelFamily.parse("network(2x16)"));
  }
}
