package dev.ogive.index.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntBinaryOperator;

/**
 * Times look-ups side by side. Candidates take turns in short rounds, so that a noisy neighbour
 * slows them alike, and each gets the median of its rounds.
 */
public final class LookupTimer {
  /** How many probes a candidate must have. They are too many for their keys to stay in cache. */
  public static final int PROBES = 1 << 20;

  private static final int BATCH = 512;

  private int nextProbe;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the look-ups.
  private int checksum;

  /**
   * Something to time.
   *
   * @param lookUps looks up the probes {@code [from, to)} in a loop of its own, which the compiler
   *     can specialise, and returns the sum of the answers
   */
  public record Candidate(String name, long bytes, IntBinaryOperator lookUps) {}

  /** A candidate's nanoseconds for one look-up. */
  public record Result(String name, long bytes, double nanos) {}

  /** Also checks that all give the same answers. */
  public List<Result> run(List<Candidate> candidates, int rounds, long roundNanos) {
    int expected = candidates.get(0).lookUps.applyAsInt(0, BATCH);
    for (Candidate candidate : candidates) {
      if (candidate.lookUps.applyAsInt(0, BATCH) != expected) {
        throw new IllegalStateException(
            candidate.name + " answers differently from " + candidates.get(0).name);
      }
    }
    double[][] nanos = new double[candidates.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < nanos.length; i++) {
        // The first part brings the index back into the caches.
        time(candidates.get(i), roundNanos / 3);
        nanos[i][round] = time(candidates.get(i), roundNanos - roundNanos / 3);
      }
    }
    Result[] results = new Result[nanos.length];
    for (int i = 0; i < results.length; i++) {
      Arrays.sort(nanos[i]);
      results[i] =
          new Result(candidates.get(i).name, candidates.get(i).bytes, nanos[i][rounds / 2]);
    }
    return List.of(results);
  }

  public static Result fastest(List<Result> results) {
    return Collections.min(results, Comparator.comparingDouble(Result::nanos));
  }

  private double time(Candidate candidate, long durationNanos) {
    long started = System.nanoTime();
    long elapsed;
    long lookUps = 0;
    do {
      checksum += candidate.lookUps.applyAsInt(nextProbe, nextProbe + BATCH);
      nextProbe = (nextProbe + BATCH) % PROBES;
      lookUps += BATCH;
      elapsed = System.nanoTime() - started;
    } while (elapsed < durationNanos);
    return (double) elapsed / (double) lookUps;
  }
}
