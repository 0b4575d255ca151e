package dev.ogive.index.internal;

import dev.ogive.index.internal.LookupTimer.Candidate;
import dev.ogive.index.internal.LookupTimer.Result;
import dev.ogive.table.internal.model.family.ModelFamily;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The paper's learning index framework. It builds and times recipes, likeliest first, until its
 * time is up, and then times the best of them again, as the first timings flatter the lucky.
 */
public final class Tuner {
  /** The smallest recipe fits in this. */
  private static final long MIN_BYTES = 512;

  private static final int WRAPPER_BYTES = 128;
  private static final int LEAF_BYTES = 16;
  private static final int FIXED_BYTES = 320;
  private static final long HEAT_NANOS = 3_000_000;
  private static final long WARM_UP_NANOS = 30_000_000;
  private static final int FINAL_ROUNDS = 5;
  private static final int FINALISTS = 4;

  private final IndexTrial trial;
  private final long started = System.nanoTime();
  private final long budgetNanos;
  private final LookupTimer timer = new LookupTimer();
  private final Set<Recipe> tried = new HashSet<>();
  private final List<Candidate> entered = new ArrayList<>();
  private final List<Result> heats = new ArrayList<>();

  /**
   * What a search found.
   *
   * @param frontier recipes by rising size, each faster than all smaller ones
   * @param tree the B-tree at its fastest
   */
  public record Outcome(int recipesTried, List<Result> frontier, Result tree, Result binarySearch) {
    public Result fastest() {
      return frontier.get(frontier.size() - 1);
    }
  }

  private Tuner(IndexTrial trial, Duration budget) {
    this.trial = trial;
    budgetNanos = budget.toDays() > 0 ? Duration.ofDays(1).toNanos() : budget.toNanos();
  }

  /** What is left for the model in a public index of {@code maxBytes}. */
  public static long modelBytesWithin(long maxBytes) {
    if (maxBytes < 2 * MIN_BYTES) {
      throw new IllegalArgumentException(
          "maxBytes must be at least " + 2 * MIN_BYTES + ": " + maxBytes);
    }
    return maxBytes - WRAPPER_BYTES;
  }

  /** Tries at least one recipe, however short the budget. */
  public static Outcome tune(IndexTrial trial, long maxBytes, Duration budget) {
    if (budget.isNegative()) {
      throw new IllegalArgumentException("The time budget is negative: " + budget);
    }
    Tuner tuner = new Tuner(trial, budget);
    // Past a leaf for every eight keys, the leaves cost more cache misses than they save.
    tuner.explore(Math.max(MIN_BYTES, Math.min(maxBytes, 2L * trial.keyCount())));
    return tuner.finals();
  }

  private void explore(long maxBytes) {
    int roots = rootsFor(maxBytes).size();
    for (int steps = 0; steps < 2 && trial.takesShifts(); steps++) {
      long bytes = maxBytes >> (2 * steps);
      if (bytes >= MIN_BYTES && (hasTime() || entered.isEmpty())) {
        enter(
            trial.train(Recipe.shifted(bytes - FIXED_BYTES), List.of(Search.WINDOW, Search.SCAN)));
      }
    }
    // Each step down in size counts as one step down the list of roots.
    for (int rank = 0; rank < 2 * roots; rank++) {
      for (int root = Math.min(rank, roots - 1); root >= 0; root--) {
        long bytes = maxBytes >> (2 * (rank - root));
        if (bytes >= MIN_BYTES) {
          attempt(rootsFor(bytes).get(root), bytes, Recipe.NO_HYBRID);
        }
      }
      if (rank == 3 || rank == 4) {
        attempt(rootsFor(maxBytes).get(0), maxBytes, rank == 3 ? 128 : 64);
      }
    }
    if (entered.isEmpty()) {
      enter(trial.train(Recipe.parse("linear"), List.of(Search.values())));
    }
  }

  /** The root may take about a quarter of the bytes. */
  private List<ModelFamily> rootsFor(long bytes) {
    return trial.roots((int) Math.min(bytes / 64, ModelFamily.MAX_KNOTS));
  }

  /** Gives the leaves what the rest leaves over, which only training shows for certain. */
  private void attempt(ModelFamily root, long bytes, int hybridThreshold) {
    long knotBytes = root.kind() == ModelFamily.Kind.HISTOGRAM ? 4 : 16;
    long leaves = (bytes - FIXED_BYTES - knotBytes * root.size()) / LEAF_BYTES;
    for (int tries = 0; tries < 4 && (hasTime() || tried.size() == tries); tries++) {
      Recipe recipe = Recipe.twoStages(root, leaves, Search.BINARY).withHybrid(hybridThreshold);
      if (!tried.add(recipe)) {
        return;
      }
      List<Candidate> searches = trial.train(recipe, List.of(Search.values()));
      long used = searches.get(0).bytes();
      if (used <= bytes) {
        enter(searches);
        return;
      }
      leaves = (long) (0.9 * (double) leaves * (double) bytes / (double) used);
    }
  }

  private boolean hasTime() {
    return System.nanoTime() - started < budgetNanos / 4 * 3;
  }

  private void enter(List<Candidate> candidates) {
    if (entered.isEmpty()) {
      timer.run(candidates, 1, Math.min(WARM_UP_NANOS, budgetNanos / 30));
    }
    entered.addAll(candidates);
    heats.addAll(timer.run(candidates, 3, Math.min(HEAT_NANOS, budgetNanos / 300)));
  }

  private Outcome finals() {
    Set<Result> chosen = new HashSet<>(frontier(heats));
    heats.stream()
        .sorted(Comparator.comparingDouble(Result::nanos))
        .limit(FINALISTS)
        .forEach(chosen::add);
    List<Candidate> field = new ArrayList<>(List.of(trial.binarySearch()));
    field.addAll(trial.trees());
    int baselines = field.size();
    for (int i = 0; i < heats.size(); i++) {
      if (chosen.contains(heats.get(i))) {
        field.add(entered.get(i));
      }
    }
    long roundNanos = Math.min(WARM_UP_NANOS, budgetNanos / 4 / (FINAL_ROUNDS + 1) / field.size());
    timer.run(field.subList(0, baselines), 1, 2 * roundNanos);
    List<Result> results = timer.run(field, FINAL_ROUNDS, roundNanos);
    return new Outcome(
        entered.size(),
        frontier(results.subList(baselines, results.size())),
        LookupTimer.fastest(results.subList(1, baselines)),
        results.get(0));
  }

  /** By rising size, each result that is faster than all smaller ones. */
  public static List<Result> frontier(List<Result> results) {
    List<Result> sorted = new ArrayList<>(results);
    sorted.sort(Comparator.comparingLong(Result::bytes).thenComparingDouble(Result::nanos));
    List<Result> frontier = new ArrayList<>();
    for (Result result : sorted) {
      if (frontier.isEmpty() || result.nanos() < frontier.get(frontier.size() - 1).nanos()) {
        frontier.add(result);
      }
    }
    return frontier;
  }
}
