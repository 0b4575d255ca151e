package dev.ogive.rocksdb.internal.live;

import dev.ogive.rocksdb.internal.lookup.ListedFile;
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
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;

/**
 * The plugin's one thread. It polls RocksDB to keep the views current, and gives each new file its
 * sidecar. If it falls behind or ends, fewer look-ups are served, and no answer changes.
 */
final class Indexer {
  private static final long HEAP_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final TrackedFamilies families;
  private final FileLister lister;
  private final TableLoader loader;
  private final SequenceLedger ledger;
  private final ExitGuard exitGuard = new ExitGuard();
  private final PollSchedule schedule = new PollSchedule();
  private final Thread thread;
  private final Deque<Job> jobs = new ArrayDeque<>();

  /** Files that failed for a reason that may pass, such as a lack of descriptors or heap. */
  private final List<ListedFile> toRetry = new ArrayList<>();

  private long retryAtNanos;
  private long polledSequence;

  /** Most often a file fails because a compaction has replaced it, which a listing shows. */
  private boolean failedSinceListing;

  /** Requests for a listing are numbered. These are the last one made, listed and indexed. */
  private long requested = 1;

  private long listed;
  private long completed;
  private volatile boolean stopped;
  private volatile @Nullable String problem;

  private record Job(TrackedFamily family, ListedFile table) {}

  Indexer(
      Path directory,
      TrackedFamilies families,
      FileLister lister,
      TableLoader loader,
      SequenceLedger ledger) {
    this.families = families;
    this.lister = lister;
    this.loader = loader;
    this.ledger = ledger;
    thread = new Thread(this::run, "ogive-indexer " + directory);
    thread.setDaemon(true);
  }

  void start() {
    exitGuard.install();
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
      while (!isEnding()) {
        step();
      }
    } catch (RuntimeException | Error e) {
      problem = "Indexing has stopped, and RocksDB answers everything: " + e;
    } finally {
      markStopped();
      families.all().forEach(TrackedFamily::stop);
      lister.tables().forEach(ListedFile::retire);
    }
  }

  private boolean isEnding() {
    return stopped || exitGuard.isExiting();
  }

  private void step() {
    try {
      pollIfDue();
      Job job = jobs.poll();
      if (job == null && failedSinceListing) {
        wake();
      } else if (job == null) {
        rest();
      } else if (job.table().needsIndex()) {
        index(job);
      }
    } catch (OutOfMemoryError e) {
      // The application has filled the heap, perhaps only for a moment.
      LockSupport.parkNanos(HEAP_WAIT_NANOS);
      wake();
    }
  }

  private synchronized long latestRequest() {
    return requested;
  }

  private void pollIfDue() {
    long request = latestRequest();
    if (request != listed || schedule.nanosUntilDue() <= 0) {
      try {
        exitGuard.runUnlessExiting(() -> poll(request));
      } catch (RocksDBException e) {
        throw new IllegalStateException("RocksDB cannot be polled: " + e, e);
      }
    }
  }

  private void poll(long request) throws RocksDBException {
    long startNanos = System.nanoTime();
    boolean retry = !toRetry.isEmpty() && startNanos - retryAtNanos > 0;
    if (retry) {
      toRetry.forEach(table -> table.setFailure(null));
      toRetry.clear();
    }
    boolean outdated = lister.poll();
    if (outdated || request != listed || retry) {
      loader.removeOrphans(lister.list());
      queueJobs();
      listed = request;
      failedSinceListing = false;
    }
    long sequence = ledger.latest();
    schedule.polled(startNanos, outdated || sequence != polledSequence);
    polledSequence = sequence;
  }

  private void queueJobs() {
    jobs.clear();
    for (TrackedFamily family : families.all()) {
      FileView view = family.view();
      if (view != null) {
        // Newest first: a file without a sidecar hides the older ones behind it.
        view.files()
            .tables()
            .filter(ListedFile::needsIndex)
            .forEach(table -> jobs.add(new Job(family, table)));
      }
    }
  }

  /** Runs between the blocks of a file, since RocksDB goes on flushing while a file is indexed. */
  private boolean pollAndCheckCancelled(ListedFile table) {
    pollIfDue();
    return isEnding() || table.isRetired();
  }

  private void index(Job job) {
    ListedFile table = job.table();
    try {
      table.serve(loader.load(table, job.family().misses, () -> pollAndCheckCancelled(table)));
    } catch (CancellationException e) {
      // The file was replaced, or the thread is ending.
    } catch (CorruptionException | UnsupportedFormatException | ForeignFileException e) {
      table.setFailure(e.getMessage());
      failedSinceListing = true;
    } catch (IOException | RuntimeException | Error e) {
      table.setFailure("Cannot index " + table.path() + ": " + e);
      if (toRetry.isEmpty()) {
        retryAtNanos = System.nanoTime() + RETRY_NANOS;
      }
      toRetry.add(table);
      failedSinceListing = true;
    }
  }

  @SuppressWarnings("WaitNotInLoop") // Waking early only polls early.
  private synchronized void rest() {
    if (requested == listed && !stopped) {
      completed = listed;
      notifyAll();
      try {
        TimeUnit.NANOSECONDS.timedWait(this, schedule.nanosUntilDue());
      } catch (InterruptedException e) {
        requested++; // Only a close or an exit ends this thread.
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
    exitGuard.uninstall();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @Nullable String problem() {
    return problem;
  }
}
