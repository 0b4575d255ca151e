package dev.ogive.integration.crash;

import dev.ogive.integration.Watchdog;
import dev.ogive.integration.crash.Crashes.Tally;
import dev.ogive.integration.disk.SimulatedDisk;

/**
 * Throws an {@link Error} at one point of a seeded workload: before a call on the disk, or after
 * its effect. The same store then goes on, on another thread, and is crashed. No later call may
 * fail.
 */
public final class Errors implements SimulatedDisk.Hook {
  private static final int STEPS_AFTER_ERROR = 5;

  static final class NoHeap extends OutOfMemoryError {
    private static final long serialVersionUID = 1L;
  }

  static final class OtherError extends LinkageError {
    private static final long serialVersionUID = 1L;
  }

  private final StampSample sample;
  private final boolean outOfMemory;
  private int pointsLeft;
  private String point;

  private Errors(long seed, int pointsBefore, boolean outOfMemory) {
    sample = new StampSample(seed);
    pointsLeft = pointsBefore;
    this.outOfMemory = outOfMemory;
  }

  /** Runs the workload twice for each point, once with each kind of error. */
  public static Tally throwEverywhere(long seed) {
    return throwAtPoints(seed, 1);
  }

  /** As {@link #throwEverywhere}, for one run in {@code stride}, which should be odd. */
  static Tally throwAtPoints(long seed, int stride) {
    Recoveries recoveries = new Recoveries(seed);
    int runs = 0;
    for (int run = 0;
        new Errors(seed, run / 2, run % 2 == 0).run(seed, recoveries);
        run += stride) {
      runs++;
    }
    return new Tally(runs, recoveries.count());
  }

  /** Returns false if the workload has too few points. */
  private boolean run(long seed, Recoveries recoveries) {
    Workload workload = new Workload(seed, 0.3, recoveries, this);
    try {
      Watchdog.run(() -> advanceToError(workload));
      Watchdog.run(() -> goOn(workload));
    } catch (AssertionError e) {
      throw new AssertionError(
          "%s; in %s, with %s %s. Replay: integration-tests/soak error 1 %d"
              .formatted(
                  e.getMessage(),
                  workload.describe(),
                  outOfMemory ? "no heap" : "an error",
                  point,
                  seed),
          e);
    }
    return point != null;
  }

  private void advanceToError(Workload workload) {
    boolean more = true;
    while (more && point == null) {
      more = workload.advance();
    }
  }

  private static void goOn(Workload workload) {
    workload.checkCrashes();
    for (int left = STEPS_AFTER_ERROR; left > 0 && workload.advance(); left--) {
      if (left % 3 == 2) {
        workload.checkCrashes();
      }
    }
    workload.finish();
  }

  @Override
  public void before(String call) {
    if (!sample.skips(call)) {
      pass("before '" + call + "'");
    }
  }

  @Override
  public void after(String call) {
    pass("after '" + call + "'");
  }

  private void pass(String passed) {
    if (pointsLeft-- == 0) {
      point = passed;
      throw outOfMemory ? new NoHeap() : new OtherError();
    }
  }
}
