package dev.ogive.table.internal.filter.train;

import static dev.ogive.table.internal.filter.RegionFilter.BINS;
import static dev.ogive.table.internal.filter.RegionFilter.binOf;

import dev.ogive.table.internal.filter.scorer.DensityScorer;
import dev.ogive.table.internal.filter.scorer.GruTrainer;
import dev.ogive.table.internal.filter.scorer.KeyList;
import dev.ogive.table.internal.filter.scorer.NgramTrainer;
import dev.ogive.table.internal.filter.scorer.PositionScorer;
import dev.ogive.table.internal.filter.scorer.Scorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Trains the scorers for one segment, and estimates the size of the filter that each allows. */
final class ModelSearch {
  private static final int SAMPLED_KEYS = 8192;
  private static final int MIN_KEYS_PER_BUCKET = 4;
  private static final int MIN_BUCKETS = 64;
  private static final double ENOUGH_SAVING = 0.85;

  /** A scorer, the scores of non-keys that it never saw, and the filter's size with the scorer. */
  static final class Candidate {
    final Scorer scorer;
    final int[] heldOutScores;
    final double bytes;

    private Candidate(Scorer scorer, int[] heldOutScores, FilterPlan plan) {
      this.scorer = scorer;
      this.heldOutScores = heldOutScores;
      bytes = scorer.memoryBytes() + plan.bytes();
    }
  }

  private final FilterTarget target;
  private final KeyList keys;
  private final NonKeys nonKeys;
  private final List<Candidate> candidates = new ArrayList<>();

  private ModelSearch(FilterTarget target, KeyList keys, NonKeys nonKeys) {
    this.target = target;
    this.keys = keys;
    this.nonKeys = nonKeys;
  }

  static Candidate best(FilterTarget target, KeyList keys, NonKeys nonKeys, boolean withGru) {
    ModelSearch search = new ModelSearch(target, keys, nonKeys);
    NgramTrainer.train(keys, nonKeys.training()).ifPresent(search::addClassifier);
    if (search.candidates.stream().noneMatch(search::isHardToBeat)) {
      search.addNumeric();
    }
    if (withGru) {
      search.addClassifier(GruTrainer.train(keys, nonKeys.training()));
    }
    return Collections.min(search.candidates, Comparator.comparingDouble(c -> c.bytes));
  }

  /** Whether it saves so much of what the ceiling allows that a pass over all keys cannot pay. */
  private boolean isHardToBeat(Candidate candidate) {
    double plain = target.estimatedBytes(keys.size(), target.rate());
    double floor = target.estimatedBytes(keys.size(), target.ceiling());
    return plain - candidate.bytes > ENOUGH_SAVING * (plain - floor);
  }

  private void addClassifier(Scorer scorer) {
    int[] keyScores = scorer.scores(keys.evenlySpaced(Math.min(keys.size(), SAMPLED_KEYS)));
    int[] heldOut = scorer.scores(nonKeys.heldOut());
    FilterPlan plan = RegionPlan.of(target, keys.size(), keyScores, heldOut);
    candidates.add(new Candidate(scorer, heldOut, plan));
  }

  /** These scorers learn from the keys alone, so all non-keys count as held out. */
  private void addNumeric() {
    PositionScorer position = PositionScorer.fit(keys);
    int[] keyPlaces = position.scores(keys);
    int[] nonKeyPlaces =
        IntStream.concat(
                Arrays.stream(position.scores(nonKeys.training())),
                Arrays.stream(position.scores(nonKeys.heldOut())))
            .toArray();
    FilterPlan bitmap =
        ModelHashPlan.best(target, position.precisionBits(), keyPlaces, nonKeyPlaces);
    candidates.add(new Candidate(position, nonKeyPlaces, bitmap));

    int[] counts = new int[Integer.highestOneBit(keys.size() / MIN_KEYS_PER_BUCKET)];
    int shift = shiftFor(counts);
    for (int place : keyPlaces) {
      counts[place >>> shift]++;
    }
    for (; counts.length >= MIN_BUCKETS; counts = coarser(counts)) {
      addDensity(DensityScorer.of(position, counts), counts, nonKeyPlaces);
    }
  }

  private void addDensity(DensityScorer scorer, int[] bucketCounts, int[] nonKeyPlaces) {
    int shift = shiftFor(bucketCounts);
    double[] keyCounts = new double[BINS];
    for (int bucket = 0; bucket < bucketCounts.length; bucket++) {
      keyCounts[binOf(scorer.scoreAt(bucket << shift))] += bucketCounts[bucket];
    }
    int[] scores = new int[nonKeyPlaces.length];
    int[] nonKeyCounts = new int[BINS];
    for (int i = 0; i < scores.length; i++) {
      scores[i] = scorer.scoreAt(nonKeyPlaces[i]);
      nonKeyCounts[binOf(scores[i])]++;
    }
    candidates.add(new Candidate(scorer, scores, new RegionPlan(target, keyCounts, nonKeyCounts)));
  }

  private static int shiftFor(int[] bucketCounts) {
    return Scorer.SCORE_BITS - Integer.numberOfTrailingZeros(bucketCounts.length);
  }

  private static int[] coarser(int[] counts) {
    int[] merged = new int[counts.length / 4];
    for (int i = 0; i < merged.length; i++) {
      merged[i] = counts[4 * i] + counts[4 * i + 1] + counts[4 * i + 2] + counts[4 * i + 3];
    }
    return merged;
  }
}
