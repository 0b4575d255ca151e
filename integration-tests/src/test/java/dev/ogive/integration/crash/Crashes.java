package dev.ogive.integration.crash;

import dev.ogive.integration.disk.SimulatedDisk;
import java.io.IOException;
import java.util.Random;

/** Runs a seeded workload under every crash, or under every failure of one call. */
public final class Crashes {
  /** How many steps run after a failure, each followed by crashes, before the run ends. */
  private static final int STEPS_AFTER_FAILURE = 4;

  private final long seed;
  private final Recoveries recoveries;
  private final Random random;
  private Workload workload;
  private String call = "";
  private int calls;

  /** The calls that were crashed at or failed, and the recoveries that were checked. */
  public record Tally(long calls, long recoveries) {
    public Tally plus(Tally other) {
      return new Tally(calls + other.calls, recoveries + other.recoveries);
    }
  }

  private Crashes(long seed) {
    this.seed = seed;
    recoveries = new Recoveries(seed);
    random = new Random(seed);
  }

  /** Kills the process, and separately cuts the power, before each change and after each step. */
  public static Tally crashEverywhere(long seed) {
    return new Crashes(seed).crashEverywhere();
  }

  private Tally crashEverywhere() {
    workload =
        new Workload(
            seed,
            0.6,
            recoveries,
            next -> {
              // A crash before a call that changes nothing equals one before the next call.
              if (!SimulatedDisk.changesNothing(next)) {
                calls++;
                call = next;
                checkCrashes();
              }
            });
    replayable(
        "crash",
        () -> {
          while (workload.advance()) {
            workload.checkCrashes();
          }
          workload.finish();
        });
    return new Tally(calls, recoveries.count());
  }

  /** Fails each call in turn. One time in three the next few fail too, as on a full disk. */
  public static Tally failEachCall(long seed) {
    return failCalls(seed, 1);
  }

  /** As {@link #failEachCall}, for one call in {@code stride}. */
  static Tally failCalls(long seed, int stride) {
    Crashes crashes = new Crashes(seed);
    int failed = 0;
    while (crashes.failFrom(failed * stride)) {
      failed++;
    }
    return new Tally(failed, crashes.recoveries.count());
  }

  /** Returns false if the workload has fewer calls. */
  private boolean failFrom(int first) {
    int end = first + (random.nextInt(3) == 0 ? 2 + random.nextInt(30) : 1);
    calls = 0;
    StampSample sample = new StampSample(seed);
    workload =
        new Workload(
            seed,
            0.3,
            recoveries,
            next -> {
              if (calls <= first && sample.skips(next)) {
                return;
              }
              int number = calls++;
              if (number == first) {
                call = next;
              } else if (number > first && random.nextInt(80) == 0) {
                checkCrashes();
              }
              if (number == first || (number > first && number < end && random.nextInt(4) > 0)) {
                throw new IOException("Input/output error");
              }
            });
    replayable(
        "fail",
        () -> {
          for (int left = STEPS_AFTER_FAILURE; left > 0 && workload.advance(); ) {
            if (calls > first && (left-- == STEPS_AFTER_FAILURE || random.nextBoolean())) {
              workload.checkCrashes();
            }
          }
          workload.finish();
        });
    return calls > first;
  }

  /** Called inside the store, which must not take a failed check for a failure of its own. */
  private void checkCrashes() {
    try {
      workload.checkCrashes();
    } catch (RuntimeException e) {
      throw new AssertionError("Recovery failed: " + e, e);
    }
  }

  private void replayable(String part, Runnable run) {
    try {
      run.run();
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(
          "%s; in %s, with '%s'. Replay: integration-tests/soak %s 1 %d"
              .formatted(e, workload.describe(), call, part, seed),
          e);
    }
  }
}
