package dev.ogive.internal.write;

import dev.ogive.internal.catalog.Catalog;
import dev.ogive.internal.catalog.Counters;
import dev.ogive.internal.catalog.Counters.Counter;
import dev.ogive.internal.catalog.Timeline;
import dev.ogive.internal.log.LogWriter;
import dev.ogive.internal.manifest.Ownership;
import dev.ogive.internal.manifest.StoreDirectory;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;

/**
 * Makes writes survive power loss, and vouches for that only while the logs and the directory are
 * still the store's own. Its monitor is the sync lock. An fsync runs outside the write lock, and
 * threads that arrive during one share the next.
 */
public final class LogSync {
  private final StoreDirectory directory;
  private final Ownership ownership;
  private final Catalog catalog;
  private final Timeline timeline;
  private final Journal journal;
  private final Counters counters;
  private volatile long syncedSequence;

  /** The newest log that the manifest knows to hold synced writes. */
  private long recordedLog;

  private boolean recoveredLogsFailed;
  private boolean closed;

  public LogSync(
      StoreDirectory directory,
      Ownership ownership,
      Catalog catalog,
      Timeline timeline,
      Journal journal,
      Counters counters) {
    this.directory = directory;
    this.ownership = ownership;
    this.catalog = catalog;
    this.timeline = timeline;
    this.journal = journal;
    this.counters = counters;
  }

  /** Returns once every write so far is on disk. */
  public void sync() {
    long wanted = timeline.visible();
    boolean wasDurable = isDurable(wanted);
    synchronized (this) {
      if (closed && !isDurable(wanted)) {
        throw new IllegalStateException("The store at " + directory.path() + " is closed");
      }
      // A sync that ended while this one waited has just made the checks.
      if (closed || (!wasDurable && syncedSequence >= wanted)) {
        return;
      }
      try {
        syncAndCheck(isDurable(wanted));
      } catch (IOException e) {
        journal.distrustLogs();
        throw directory.failure("sync the log of", e);
      } catch (RuntimeException | Error e) {
        journal.distrustLogs();
        throw e;
      }
    }
  }

  private boolean isDurable(long sequence) {
    return Math.max(syncedSequence, catalog.flushedSequence()) >= sequence;
  }

  private void syncAndCheck(boolean onlyCheck) throws IOException {
    Journal.Unflushed unflushed = journal.unflushed();
    long newestLog = 0;
    for (Generation generation : unflushed.generations()) {
      LogWriter log = generation.log;
      if (generation.recovered) {
        syncRecovered(generation);
      } else if (log != null && onlyCheck) {
        log.checkInPlace();
      } else if (log != null) {
        log.sync(unflushed.lastSequenceOf(generation));
        counters.add(Counter.LOG_SYNCS, 1);
        newestLog = log.number();
      }
    }
    long synced = onlyCheck ? syncedSequence : unflushed.lastSequence();
    if (newestLog > recordedLog) {
      record(newestLog, synced);
    }
    // After the fsync, so that a writer who takes over later is sure to find these writes.
    ownership.check();
    if (ownership.isManifestLost()) {
      catalog.recordSync(synced);
    }
    catalog.noteSync(synced);
    syncedSequence = synced;
  }

  /** The last owner may have died without syncing. */
  private void syncRecovered(Generation generation) throws IOException {
    try {
      if (recoveredLogsFailed) {
        throw new IOException("an earlier sync of " + generation.logFiles + " failed");
      }
      for (Path file : generation.logFiles) {
        directory.disk().syncFile(file);
      }
    } catch (IOException e) {
      recoveredLogsFailed = true;
      if (!generation.flushed) {
        throw e;
      }
    }
  }

  /** Lets the next open notice if this log is emptied, which takes its own sync mark too. */
  private void record(long log, long sequence) {
    try {
      catalog.recordSync(sequence);
      recordedLog = log;
    } catch (IOException e) {
      // The writes are safe, so a full disk need not fail this sync. The next one tries again.
      directory.log(Level.DEBUG, "cannot note a sync in the manifest: " + e);
    }
  }

  /** Waits for a sync that is under way. Later ones fail, unless nothing is left to sync. */
  public synchronized void close() {
    closed = true;
  }
}
