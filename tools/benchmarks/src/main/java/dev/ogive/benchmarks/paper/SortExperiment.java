package dev.ogive.benchmarks.paper;

import static dev.ogive.benchmarks.MarkdownTable.number;
import static dev.ogive.benchmarks.MarkdownTable.ratio;

import dev.ogive.benchmarks.MarkdownTable;
import dev.ogive.index.internal.ModelSort;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Sorting by the model beside the JDK's sort, on as many keys as the bulk loader sorts at once. */
final class SortExperiment {
  private static final int KEYS = 1 << 19;
  private static final int ROUNDS = 7;

  private SortExperiment() {}

  static MarkdownTable run(long[] keys) {
    long[] drawn =
        new SplittableRandom(1).ints(KEYS, 0, keys.length).mapToLong(i -> keys[i]).toArray();
    double[] jdk = new double[ROUNDS];
    double[] model = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      long[] expected = drawn.clone();
      long[] sorted = drawn.clone();
      jdk[round] = nanosPerKey(() -> Arrays.sort(expected));
      model[round] = nanosPerKey(() -> ModelSort.sort(sorted, 0, KEYS));
      if (!Arrays.equals(expected, sorted)) {
        throw new IllegalStateException("The two sorts disagree");
      }
    }
    Arrays.sort(jdk);
    Arrays.sort(model);
    int median = ROUNDS / 2;
    MarkdownTable table = new MarkdownTable(List.of("sort", "ns a key", "speed-up"));
    table.addRow(List.of("Arrays.sort", number(jdk[median], 1), ""));
    table.addRow(
        List.of("by the model", number(model[median], 1), ratio(jdk[median], model[median])));
    return table;
  }

  private static double nanosPerKey(Runnable sort) {
    long started = System.nanoTime();
    sort.run();
    return (double) (System.nanoTime() - started) / KEYS;
  }
}
