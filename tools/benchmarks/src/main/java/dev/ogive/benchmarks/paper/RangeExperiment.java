package dev.ogive.benchmarks.paper;

import static dev.ogive.benchmarks.MarkdownTable.number;

import dev.ogive.benchmarks.MarkdownTable;
import dev.ogive.index.internal.BytesTrial;
import dev.ogive.index.internal.IndexTrial;
import dev.ogive.index.internal.LongTrial;
import dev.ogive.index.internal.LookupTimer;
import dev.ogive.index.internal.LookupTimer.Candidate;
import dev.ogive.index.internal.LookupTimer.Result;
import dev.ogive.index.internal.Recipe;
import dev.ogive.index.internal.Search;
import dev.ogive.index.internal.Tuner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Range indexes beside the B-tree. Tuning picks each recipe, and a separate race gives its time.
 */
final class RangeExperiment {
  private static final int ROUNDS = 11;
  private static final long ROUND_NANOS = 15_000_000;
  private static final int PAPER_KEYS_PER_LEAF = 2000;
  private static final int PAPER_STRING_LEAVES = 10_000;

  private final IndexTrial trial;
  private final Duration tuning;
  private final List<Candidate> trees;

  /** Each row of the table shows the fastest of its candidates. */
  private final Map<String, List<Candidate>> rows = new LinkedHashMap<>();

  private RangeExperiment(IndexTrial trial, Duration tuning) {
    this.trial = trial;
    this.tuning = tuning;
    trees = trial.trees();
    rows.put("B-tree", trees);
    add(trial.binarySearch());
  }

  static MarkdownTable ofLongs(long[] keys, Duration tuning) {
    LongTrial trial = new LongTrial(keys);
    RangeExperiment experiment = new RangeExperiment(trial, tuning);
    long treeBytes = experiment.trees.get(0).bytes();
    experiment.add(Baselines.lookUpTable(keys, trial.probes()));
    experiment.add(Baselines.interpolationTree(keys, trial.probes(), treeBytes / 10));
    experiment.addTuned("tuned, 1/10 of the B-tree", treeBytes / 10);
    experiment.addTuned("tuned, 1/100 of the B-tree", treeBytes / 100);
    for (int epsilon : new int[] {64, 16}) {
      Candidate pgm;
      try {
        pgm = Baselines.pgm(keys, trial.probes(), epsilon);
      } catch (IllegalArgumentException e) {
        // It takes keys as doubles, which cannot tell neighbours above 2^53 apart.
        System.err.println("PGM refuses these keys: " + e.getMessage());
        break;
      }
      experiment.add(pgm);
      experiment.addTuned("tuned, size of PGM " + epsilon, pgm.bytes());
    }
    String leaves = " linear*" + Math.max(1, keys.length / PAPER_KEYS_PER_LEAF);
    for (String root : List.of("multivariate", "network(2x16)")) {
      experiment.addRecipe("paper's " + root, root + leaves, Search.BINARY);
    }
    return experiment.race();
  }

  /** As in a service, the compiler then sees only one recipe's code paths. */
  static MarkdownTable ofRecipe(long[] keys, String recipe) {
    LongTrial trial = new LongTrial(keys);
    RangeExperiment experiment = new RangeExperiment(trial, Duration.ZERO);
    experiment.add(Baselines.pgm(keys, trial.probes(), 64));
    experiment.addRecipe("the only recipe", recipe, Recipe.parse(recipe).search());
    return experiment.race();
  }

  static MarkdownTable ofStrings(byte[][] keys, Duration tuning) {
    RangeExperiment experiment = new RangeExperiment(new BytesTrial(keys), tuning);
    long treeBytes = experiment.trees.get(0).bytes();
    experiment.addTuned("tuned, size of the B-tree", treeBytes);
    experiment.addTuned("tuned, 1 byte a key", keys.length);
    String leaves = " linear*" + PAPER_STRING_LEAVES;
    experiment.addRecipe("paper's linear", "vector" + leaves, Search.BINARY);
    String network = "vector(1x16)" + leaves;
    experiment.addRecipe("paper's network", network, Search.BINARY);
    experiment.addRecipe("paper's network, quaternary", network, Search.QUATERNARY);
    experiment.addRecipe("paper's hybrid", network + " hybrid=128", Search.BINARY);
    return experiment.race();
  }

  private void add(Candidate candidate) {
    rows.put(candidate.name(), List.of(candidate));
  }

  private void addRecipe(String row, String recipe, Search search) {
    rows.put(row, trial.train(Recipe.parse(recipe), List.of(search)));
  }

  private void addTuned(String row, long maxBytes) {
    String recipe = Tuner.tune(trial, maxBytes, tuning).fastest().name();
    addRecipe(row, recipe, Recipe.parse(recipe).search());
  }

  private MarkdownTable race() {
    List<Candidate> field = new ArrayList<>();
    rows.values().forEach(field::addAll);
    LookupTimer timer = new LookupTimer();
    timer.run(field, 3, ROUND_NANOS);
    List<Result> results = timer.run(field, ROUNDS, ROUND_NANOS);
    double treeNanos = LookupTimer.fastest(results.subList(0, trees.size())).nanos();
    MarkdownTable table =
        new MarkdownTable(List.of("index", "bytes", "ns", "speed-up", "configuration"));
    int next = 0;
    for (Map.Entry<String, List<Candidate>> row : rows.entrySet()) {
      Result best = LookupTimer.fastest(results.subList(next, next + row.getValue().size()));
      next += row.getValue().size();
      table.addRow(
          List.of(
              row.getKey(),
              number((double) best.bytes(), 0),
              number(best.nanos(), 0),
              number(treeNanos / best.nanos(), 2) + "×",
              best.name().equals(row.getKey()) ? "" : "`" + best.name() + "`"));
    }
    return table;
  }
}
