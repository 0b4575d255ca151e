package dev.ogive.internal.engine;

import java.lang.System.Logger.Level;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Work that a store hands to its executor, queued at most once at a time. Nothing waits for it:
 * whoever needs the result does the work itself, and so meets any error at first hand.
 */
final class BackgroundTask {
  private final Engine engine;
  private final String name;
  private final Runnable work;
  private final AtomicBoolean queued = new AtomicBoolean();
  private volatile boolean failing;

  BackgroundTask(Engine engine, String name, Runnable work) {
    this.engine = engine;
    this.name = name;
    this.work = work;
  }

  /** The caller must hold no lock of the store, because the executor may run the task at once. */
  void schedule() {
    if (engine.isWritable() && queued.compareAndSet(false, true)) {
      try {
        engine.pool.executor.execute(this::run);
      } catch (RejectedExecutionException e) {
        queued.set(false);
        report(e);
      }
    }
  }

  private void run() {
    queued.set(false);
    try {
      if (engine.isWritable()) {
        work.run();
        failing = false;
      }
    } catch (RuntimeException e) {
      report(e);
    }
  }

  private void report(RuntimeException e) {
    if (engine.isWritable() && !failing) {
      failing = true;
      engine.directory.log(Level.WARNING, "background " + name + " failed, to be retried: " + e);
    }
  }
}
