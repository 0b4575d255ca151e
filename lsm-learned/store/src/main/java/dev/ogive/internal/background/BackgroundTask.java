package dev.ogive.internal.background;

import java.lang.System.Logger.Level;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Work that a store hands to its executor, queued at most once at a time. Nothing waits for it:
 * whoever needs the result does the work itself, and so meets any error at first hand.
 */
final class BackgroundTask {
  private final Workplace workplace;
  private final String name;
  private final Runnable work;
  private final AtomicBoolean queued = new AtomicBoolean();
  private volatile boolean failing;

  BackgroundTask(Workplace workplace, String name, Runnable work) {
    this.workplace = workplace;
    this.name = name;
    this.work = work;
  }

  /** The caller must hold no lock of the store, because the executor may run the task at once. */
  void schedule() {
    if (workplace.lifecycle().isWritable() && queued.compareAndSet(false, true)) {
      try {
        workplace.executor().execute(this::run);
      } catch (RejectedExecutionException e) {
        queued.set(false);
        report(e);
      } catch (RuntimeException | Error e) {
        queued.set(false);
        throw e;
      }
    }
  }

  private void run() {
    queued.set(false);
    try {
      if (workplace.lifecycle().isWritable()) {
        work.run();
        failing = false;
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      report(e);
    }
  }

  private void report(Throwable e) {
    if (workplace.lifecycle().isWritable() && !failing) {
      failing = true;
      workplace
          .directory()
          .log(Level.WARNING, "background " + name + " failed, to be retried: " + e);
    }
  }
}
