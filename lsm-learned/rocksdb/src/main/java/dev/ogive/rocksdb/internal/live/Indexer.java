package dev.ogive.rocksdb.internal.live;

import dev.ogive.rocksdb.internal.lookup.LiveTable;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.UnsupportedFormatException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;

/** The background thread. It keeps the views current, and gives each new file its sidecar. */
final class Indexer {
  private static final long POLL_MILLIS = 250;
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final Families families;
  private final Catalog catalog;
  private final TableLoader loader;
  private final Thread thread;
  private final Deque<Job> jobs = new ArrayDeque<>();

  /** Files that failed for a reason that may pass, such as a lack of descriptors or heap. */
  private final List<LiveTable> toRetry = new ArrayList<>();

  private long retryAtNanos;
  private long requested = 1;
  private long completed;
  private volatile boolean stopped;
  private volatile @Nullable String problem;

  private record Job(Family family, LiveTable table) {}

  Indexer(Path directory, Families families, Catalog catalog, TableLoader loader) {
    this.families = families;
    this.catalog = catalog;
    this.loader = loader;
    thread = new Thread(this::run, "ogive-indexer " + directory);
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  /** Asks for a new listing. */
  synchronized void wake() {
    requested++;
    notifyAll();
  }

  /** Waits until a listing made after this call leaves nothing to index. Keeps an interrupt. */
  synchronized boolean awaitIdle(long timeoutNanos) {
    wake();
    long request = requested;
    long start = System.nanoTime();
    boolean interrupted = false;
    long left = timeoutNanos;
    while (completed < request && !stopped && left > 0) {
      try {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException e) {
        interrupted = true;
      }
      left = timeoutNanos - (System.nanoTime() - start);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return completed >= request;
  }

  private void run() {
    try {
      for (long listed = 0; !stopped; ) {
        long request = latestRequest();
        if (request != listed || jobs.isEmpty()) {
          refresh(request != listed);
          listed = request;
        }
        if (jobs.isEmpty()) {
          rest(request);
        } else {
          index(jobs.remove());
        }
      }
    } catch (RocksDBException | RuntimeException | Error e) {
      problem = "Indexing has stopped, and RocksDB answers everything: " + e;
    } finally {
      families.all().forEach(Family::stop);
      catalog.tables().forEach(LiveTable::retire);
      markStopped();
    }
  }

  private synchronized long latestRequest() {
    return requested;
  }

  private void refresh(boolean asked) throws RocksDBException {
    boolean retry = !toRetry.isEmpty() && System.nanoTime() - retryAtNanos > 0;
    if (retry) {
      toRetry.forEach(table -> table.setFailure(null));
      toRetry.clear();
    }
    boolean outdated = catalog.poll();
    if (asked || outdated || retry) {
      loader.removeOrphans(catalog.list());
      jobs.clear();
      for (Family family : families.all()) {
        Family.View view = family.view();
        if (view != null) {
          // Newest first: a file without a sidecar hides the older ones behind it.
          view.files()
              .tables()
              .filter(LiveTable::needsIndex)
              .forEach(table -> jobs.add(new Job(family, table)));
        }
      }
    }
  }

  private void index(Job job) {
    LiveTable table = job.table();
    try {
      table.serve(loader.load(table, job.family().misses, () -> stopped || table.isRetired()));
    } catch (CancellationException e) {
      wake();
    } catch (CorruptionException | UnsupportedFormatException | ForeignFileException e) {
      table.setFailure(e.getMessage());
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
      table.setFailure("Cannot index " + table.path() + ": " + e);
      if (toRetry.isEmpty()) {
        retryAtNanos = System.nanoTime() + RETRY_NANOS;
      }
      toRetry.add(table);
      wake(); // Most often a compaction has just deleted it.
    }
  }

  @SuppressWarnings("WaitNotInLoop") // Waking early only polls early.
  private synchronized void rest(long request) {
    if (requested == request && !stopped) {
      completed = request;
      notifyAll();
      try {
        wait(POLL_MILLIS);
      } catch (InterruptedException e) {
        requested++; // Only close ends this thread, since views must stay current until then.
      }
    }
  }

  private synchronized void markStopped() {
    stopped = true;
    notifyAll();
  }

  /** Returns once the thread has ended and every file is unmapped. */
  void stop() {
    markStopped();
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @Nullable String problem() {
    return problem;
  }
}
