package dev.ogive.table.internal.filter.train;

import static dev.ogive.table.internal.filter.RegionFilter.BINS;
import static dev.ogive.table.internal.filter.RegionFilter.binOf;

import dev.ogive.table.internal.filter.HashFilter;
import dev.ogive.table.internal.filter.LearnedFilter;
import dev.ogive.table.internal.filter.RegionFilter;
import dev.ogive.table.internal.filter.RegionFilter.Region;
import dev.ogive.table.internal.filter.scorer.Scorer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Cuts scores into regions and gives each a rate, for the fewest bytes that meet the target.
 *
 * <p>Put a price in bytes on false positives. A region's cheapest rate is then proportional to its
 * keys over its non-keys, up to the ceiling, and dynamic programming finds the cheapest cuts. The
 * price is then moved until the target is just met, and the cuts are found again. Every region's
 * share of the non-keys carries a margin for sampling error, so needless cuts cost bytes.
 */
final class RegionPlan implements FilterPlan {
  /** Each round cuts at the best price so far times one of these, to get out of local minima. */
  private static final double[] PRICE_FACTORS = {1, 1, 1, 2, 0.5};

  private static final double MIN_RATE = 1e-6;
  private static final double REGION_BYTES = 36;

  private final FilterTarget target;
  private final double[] keysBefore = new double[BINS + 1];
  private final int[] nonKeysBefore = new int[BINS + 1];

  /** Region i is the bins from cuts[i] up to cuts[i + 1]. */
  private int[] cuts = {0, BINS};

  private double price;

  /** Takes the number of keys in each bin, which may be estimated, and of held-out non-keys. */
  RegionPlan(FilterTarget target, double[] keyCounts, int[] nonKeyCounts) {
    this.target = target;
    for (int bin = 0; bin < BINS; bin++) {
      keysBefore[bin + 1] = keysBefore[bin] + keyCounts[bin];
      nonKeysBefore[bin + 1] = nonKeysBefore[bin] + nonKeyCounts[bin];
    }
    int[] possibleCuts =
        IntStream.rangeClosed(0, BINS)
            .filter(bin -> bin == 0 || bin == BINS || keyCounts[bin] + nonKeyCounts[bin] > 0)
            .toArray();
    price = target.bytesPerLogRate() * keysBefore[BINS] / target.rate();
    double bestBytes = Double.POSITIVE_INFINITY;
    double bestPrice = price;
    int[] bestCuts = cuts;
    for (double factor : PRICE_FACTORS) {
      price = bestPrice * factor;
      cuts = cheapestCuts(possibleCuts);
      settlePrice();
      if (bytes() < bestBytes) {
        bestBytes = bytes();
        bestPrice = price;
        bestCuts = cuts;
      }
    }
    price = bestPrice;
    cuts = bestCuts;
  }

  /** Plans for {@code keys} keys, from the scores of all or some of them. */
  static RegionPlan of(FilterTarget target, int keys, int[] keyScores, int[] nonKeyScores) {
    double weight = (double) keys / keyScores.length;
    double[] keyCounts = Arrays.stream(histogram(keyScores)).mapToDouble(n -> n * weight).toArray();
    return new RegionPlan(target, keyCounts, histogram(nonKeyScores));
  }

  private static int[] histogram(int[] scores) {
    int[] counts = new int[BINS];
    for (int score : scores) {
      counts[binOf(score)]++;
    }
    return counts;
  }

  private int[] cheapestCuts(int[] possible) {
    double[] cost = new double[possible.length];
    int[] previous = new int[possible.length];
    for (int end = 1; end < possible.length; end++) {
      cost[end] = Double.POSITIVE_INFINITY;
      for (int start = 0; start < end; start++) {
        int from = possible[start];
        int to = possible[end];
        double total = cost[start] + REGION_BYTES + cost(from, to, rate(from, to));
        if (total < cost[end]) {
          cost[end] = total;
          previous[end] = start;
        }
      }
    }
    IntStream ends = IntStream.iterate(possible.length - 1, end -> end > 0, end -> previous[end]);
    return IntStream.concat(IntStream.of(0), ends.map(end -> possible[end])).sorted().toArray();
  }

  /** Finds the lowest price at which the target is met. */
  private void settlePrice() {
    double low = 1;
    double high = 1e18;
    for (int step = 0; step < 20; step++) {
      price = Math.sqrt(low * high);
      double passing = 0;
      for (int i = 1; i < cuts.length; i++) {
        passing += share(cuts[i - 1], cuts[i]) * rate(cuts[i - 1], cuts[i]);
      }
      if (passing <= target.rate()) {
        high = price;
      } else {
        low = price;
      }
    }
    price = high;
  }

  private double rate(int from, int to) {
    double keys = keys(from, to);
    if (keys == 0) {
      return 0;
    }
    double ideal = target.bytesPerLogRate() * keys / (price * share(from, to));
    if (ideal <= 0.5 || target.ceiling() < 1) {
      return Math.max(MIN_RATE, Math.min(ideal, target.ceiling()));
    }
    // A filter that passes more than half is poor value beside having none.
    return cost(from, to, 1) < cost(from, to, 0.5) ? 1 : 0.5;
  }

  private double cost(int from, int to, double rate) {
    return target.estimatedBytes(keys(from, to), rate) + price * share(from, to) * rate;
  }

  private double keys(int from, int to) {
    return keysBefore[to] - keysBefore[from];
  }

  private double share(int from, int to) {
    int count = nonKeysBefore[to] - nonKeysBefore[from];
    return FilterTarget.shareWithMargin(count, nonKeysBefore[BINS]);
  }

  @Override
  public double bytes() {
    double bytes = Integer.BYTES * BINS;
    for (int i = 1; i < cuts.length; i++) {
      double rate = rate(cuts[i - 1], cuts[i]);
      bytes += REGION_BYTES + target.estimatedBytes(keys(cuts[i - 1], cuts[i]), rate);
    }
    return bytes;
  }

  @Override
  public double expectedRate() {
    double passing = 0;
    for (int i = 1; i < cuts.length; i++) {
      passing += (nonKeysBefore[cuts[i]] - nonKeysBefore[cuts[i - 1]]) * rate(cuts[i - 1], cuts[i]);
    }
    return passing / nonKeysBefore[BINS];
  }

  /** The plan must have been made from these very scores. */
  @Override
  public LearnedFilter build(Scorer scorer, int[] scores, long[] hashes) {
    int[] next = Arrays.stream(keysBefore).mapToInt(keys -> (int) keys).toArray();
    long[] hashesByBin = new long[scores.length];
    for (int i = 0; i < scores.length; i++) {
      hashesByBin[next[binOf(scores[i])]++] = hashes[i];
    }
    Region[] regions = new Region[cuts.length - 1];
    for (int i = 0; i < regions.length; i++) {
      int from = (int) keysBefore[cuts[i]];
      int to = (int) keysBefore[cuts[i + 1]];
      double rate = rate(cuts[i], cuts[i + 1]);
      HashFilter overflow = target.hashFilter(hashesByBin, from, to, rate);
      regions[i] = new Region(cuts[i + 1], to - from, (float) rate, overflow);
    }
    return new RegionFilter(scorer, regions);
  }
}
