package dev.ogive.internal.misses;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Decides whether one table's learned filter stays well above its target rate.
 *
 * <p>A hot key that happens to pass is bad luck, which a plain filter would have as often. So each
 * key counts once in a round of probes, and only many different keys can condemn a filter.
 */
public final class FilterWatch {
  /** What the counts have shown. */
  public enum Verdict {
    FINE,
    /** The rate was too high for one stretch of false positives. */
    SUSPECT,
    /** And for the next stretch too. */
    DRIFTED
  }

  private static final double TOLERATED_EXCESS = 1.25;
  private static final double STANDARD_ERRORS = 3;
  private static final int ROUND_PROBES = 2048;
  private static final int RECENT_HASHES = 128;

  // A larger table takes more evidence, because it costs more to rewrite.
  private static final int ENTRIES_PER_EVIDENCE = 1024;
  private static final int MIN_EVIDENCE = 64;
  private static final int MAX_EVIDENCE = 512;

  /** Threads race here, which at worst counts a key twice. */
  private final int[] recentHashes = new int[RECENT_HASHES];

  private final AtomicLong falsePositives = new AtomicLong();
  private final long evidence;
  private volatile Verdict verdict = Verdict.FINE;
  private volatile boolean rebuilt;
  private volatile long probesBeforeRound;
  private long probesBeforeStretch;
  private long falsePositivesBeforeStretch;

  public FilterWatch(long entries) {
    evidence = Math.max(MIN_EVIDENCE, Math.min(MAX_EVIDENCE, entries / ENTRIES_PER_EVIDENCE));
  }

  public void countFalsePositive(long hash) {
    int slot = (int) (hash >>> 32) & (RECENT_HASHES - 1);
    int stamp = (int) (hash + probesBeforeRound);
    if (recentHashes[slot] != stamp) {
      recentHashes[slot] = stamp;
      falsePositives.incrementAndGet();
    }
  }

  /**
   * Weighs the counts since the last verdict. One thread calls this at a time.
   *
   * @param probes all probes so far for keys that the table lacks
   */
  public Verdict review(long probes, double targetRate) {
    if (probes - probesBeforeRound >= ROUND_PROBES) {
      probesBeforeRound = probes;
    }
    long passed = falsePositives.get() - falsePositivesBeforeStretch;
    if (verdict == Verdict.DRIFTED || passed < evidence) {
      return verdict;
    }
    double tolerated = TOLERATED_EXCESS * targetRate * (probes - probesBeforeStretch);
    if (passed > tolerated + STANDARD_ERRORS * Math.sqrt(tolerated)) {
      verdict = verdict == Verdict.FINE ? Verdict.SUSPECT : Verdict.DRIFTED;
    } else if (passed <= tolerated || passed >= 8 * MAX_EVIDENCE) {
      verdict = Verdict.FINE;
    } else {
      // Too close to call yet.
      return verdict;
    }
    falsePositivesBeforeStretch += passed;
    probesBeforeStretch = probes;
    return verdict;
  }

  public Verdict verdict() {
    return verdict;
  }

  /** Whether the table was written to replace a filter that had drifted. */
  public boolean isRebuilt() {
    return rebuilt;
  }

  public void markRebuilt() {
    rebuilt = true;
  }
}
