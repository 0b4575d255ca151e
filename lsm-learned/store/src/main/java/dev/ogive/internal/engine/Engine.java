package dev.ogive.internal.engine;

import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.internal.background.Compactor;
import dev.ogive.internal.background.FamilyTables;
import dev.ogive.internal.background.Flusher;
import dev.ogive.internal.background.ScanFeedback;
import dev.ogive.internal.background.Throttle;
import dev.ogive.internal.background.Workplace;
import dev.ogive.internal.catalog.Catalog;
import dev.ogive.internal.catalog.Counters;
import dev.ogive.internal.catalog.Lifecycle;
import dev.ogive.internal.catalog.SavedMisses;
import dev.ogive.internal.catalog.Timeline;
import dev.ogive.internal.compaction.NewTables;
import dev.ogive.internal.handle.FamilyHandle;
import dev.ogive.internal.handle.Reads;
import dev.ogive.internal.handle.StatsSource;
import dev.ogive.internal.handle.StoreHandle;
import dev.ogive.internal.handle.Writes;
import dev.ogive.internal.maintenance.Checkpoint;
import dev.ogive.internal.maintenance.Families;
import dev.ogive.internal.maintenance.Ingestion;
import dev.ogive.internal.maintenance.Maintenance;
import dev.ogive.internal.manifest.Ownership;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.open.Recovered;
import dev.ogive.internal.write.Generations;
import dev.ogive.internal.write.Journal;
import dev.ogive.internal.write.LogSync;
import dev.ogive.internal.write.MemoryBudget;
import dev.ogive.table.OgiveException;
import java.lang.System.Logger.Level;

/**
 * Builds the parts of one open store, hands each the others that it needs, and closes them. No part
 * knows this class.
 *
 * <p>Locks are taken in this order: checkpoint ({@link Checkpoint}), long work and compaction
 * ({@link Compactor}), sync ({@link LogSync}), write ({@link Journal}), flush ({@link Flusher}),
 * catalog ({@link Catalog}), ownership ({@link Ownership}). Readers take none.
 */
final class Engine {
  private final Recovered files;
  private final StoreDirectory directory;
  private final Lifecycle lifecycle;
  private final MemoryBudget<Throttle> budget;
  private final SavedMisses savedMisses;
  private final Generations generations;
  private final Journal journal;
  private final LogSync logSync;
  private final Compactor compactor;
  private final Flusher flusher;
  private final Throttle throttle;
  private final Checkpoint checkpoint;
  private final Reads reads;
  private final Store handle;

  Engine(Recovered files, StoreOptions options, ResourcePool pool) {
    this.files = files;
    Ownership ownership = files.ownership();
    Catalog catalog = files.catalog();
    Timeline timeline = files.timeline();
    Counters counters = new Counters();
    directory = ownership.guardedDirectory();
    lifecycle = new Lifecycle(directory.path(), options.readOnly());
    // Nothing can make a read-only store give memory back, so it must not crowd out the others.
    budget = options.readOnly() ? new MemoryBudget<>(Long.MAX_VALUE) : pool.budget;
    savedMisses = new SavedMisses(directory, catalog);

    generations = new Generations(directory, catalog, budget, options.memtableBytes());
    journal = new Journal(directory, ownership, lifecycle, catalog, timeline, generations);
    logSync = new LogSync(directory, ownership, catalog, timeline, journal, counters);

    Workplace workplace = new Workplace(directory, lifecycle, pool.executor, counters);
    NewTables.Home home = new NewTables.Home(directory, files.access(), catalog::newFileNumber);
    FamilyTables tables =
        new FamilyTables(home, timeline, savedMisses, counters, options.tableBytes());
    compactor = new Compactor(workplace, catalog, timeline, tables, options);
    flusher = new Flusher(workplace, catalog, journal, generations, tables, compactor);
    throttle = new Throttle(workplace, journal, generations, flusher, compactor, budget);

    checkpoint = new Checkpoint(ownership.directory(), catalog, savedMisses);
    Maintenance maintenance =
        new Maintenance(
            lifecycle,
            generations,
            logSync,
            throttle,
            flusher,
            compactor,
            new Ingestion(
                workplace, files.access(), catalog, journal, throttle, flusher, compactor),
            checkpoint);
    reads = new Reads(lifecycle, timeline, compactor, new ScanFeedback(flusher, compactor));
    handle =
        new StoreHandle(
            new FamilyHandle.Services(
                reads,
                new Writes(journal, throttle, flusher, logSync, options.syncWrites()),
                maintenance,
                new StatsSource(reads, journal, counters, pool.cache)),
            new Families(workplace, options, catalog, journal, maintenance, compactor, savedMisses),
            this::close);
  }

  Store start() {
    try {
      if (lifecycle.isWritable()) {
        savedMisses.load();
        flushRecovered();
        budget.join(throttle);
        compactor.updateBacklog();
        compactor.schedule();
      }
      return handle;
    } catch (RuntimeException | Error e) {
      lifecycle.markClosed();
      release();
      throw e;
    }
  }

  private void flushRecovered() {
    if (files.logs().isEmpty()) {
      return;
    }
    generations.sealRecovered(files.logs(), files.timeline().visible());
    try {
      flusher.flushSealed();
    } catch (OgiveException e) {
      // A full disk must not keep readers out. Each write tries the flush again.
      directory.log(Level.WARNING, "cannot flush the recovered writes: " + e);
    }
  }

  private synchronized void close() {
    if (lifecycle.isClosed()) {
      return;
    }
    lifecycle.markClosed();
    try {
      if (!lifecycle.isReadOnly()) {
        compactor.awaitStop();
        saveWrites();
        savedMisses.beforeClose();
      }
    } finally {
      release();
    }
  }

  /** Leaves nothing that lives only in a log, since cleaners of log files take them for text. */
  private void saveWrites() {
    try {
      journal.sealLast();
      flusher.flushLast();
    } catch (RuntimeException | Error e) {
      logSync.sync();
      directory.log(Level.WARNING, "cannot flush before closing, so the log is kept: " + e);
      return;
    }
    try {
      logSync.sync(); // With nothing left to sync, it only puts back a manifest that was deleted.
    } catch (OgiveException e) {
      if (!files.ownership().isFailing()) {
        throw e;
      }
      directory.log(Level.WARNING, String.valueOf(e.getMessage()));
    }
  }

  private void release() {
    try {
      budget.leave(throttle);
      checkpoint.awaitStop();
      logSync.close();
      flusher.awaitStop();
      journal.close();
      reads.closeCursors();
    } finally {
      files.release(lifecycle.closedMessage());
    }
  }
}
