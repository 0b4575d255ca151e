package dev.ogive.integration;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Turns a hang into a failure that shows where it hangs. */
public final class Watchdog {
  /** Thousands of times what a run takes. */
  private static final int PATIENCE_SECONDS = 120;

  private Watchdog() {}

  /** Each call has a new thread, so a lock that an earlier one left held blocks it. */
  public static void run(Runnable work) {
    FutureTask<Void> task = new FutureTask<>(work, null);
    Thread thread = new Thread(task, "watched");
    thread.setDaemon(true);
    thread.start();
    try {
      task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new AssertionError(e.getCause().toString(), e.getCause());
    } catch (TimeoutException | InterruptedException e) {
      AssertionError hang = new AssertionError("It hangs", e);
      hang.setStackTrace(thread.getStackTrace());
      throw hang;
    }
  }
}
