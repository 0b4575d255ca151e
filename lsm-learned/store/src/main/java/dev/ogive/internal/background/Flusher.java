package dev.ogive.internal.background;

import dev.ogive.internal.catalog.Catalog;
import dev.ogive.internal.catalog.Counters.Counter;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.catalog.TableChange;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.memtable.Memtable;
import dev.ogive.internal.read.View;
import dev.ogive.internal.write.Generation;
import dev.ogive.internal.write.Generations;
import dev.ogive.internal.write.Journal;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/** Writes sealed generations to level 0, oldest first and one at a time. It owns the flush lock. */
public final class Flusher {
  private final ReentrantLock lock = new ReentrantLock();
  private final Workplace workplace;
  private final Catalog catalog;
  private final Journal journal;
  private final Generations generations;
  private final FamilyTables tables;
  private final Compactor compactor;
  private final BackgroundTask task;
  private volatile boolean sealWanted;

  public Flusher(
      Workplace workplace,
      Catalog catalog,
      Journal journal,
      Generations generations,
      FamilyTables tables,
      Compactor compactor) {
    this.workplace = workplace;
    this.catalog = catalog;
    this.journal = journal;
    this.generations = generations;
    this.tables = tables;
    this.compactor = compactor;
    task = new BackgroundTask(workplace, "flush", this::runInBackground);
  }

  void schedule() {
    task.schedule();
  }

  /** Has the active memtables flushed in the background too, though they are not full. */
  void scheduleWithSeal() {
    sealWanted = true;
    task.schedule();
  }

  private void runInBackground() {
    flushDue();
    compactor.schedule();
  }

  public void flushDue() {
    if (sealWanted || generations.isFull()) {
      // A long level 0 holds writers back through a full memtable, so that one must stay.
      flushSealed();
      if (!compactor.isBacklogged()) {
        journal.seal();
        sealWanted = false;
      }
    }
    flushSealed();
  }

  /** Puts every write so far in tables. */
  public void flushAll() {
    journal.seal();
    flushSealed();
  }

  /** Returns once the generations that are sealed now, and any barrier, are in tables. */
  public void flushSealed() {
    if (generations.hasBarrier()) {
      journal.sealBarrier();
    }
    for (Generation generation : generations.sealed()) {
      lock.lock();
      try {
        workplace.lifecycle().checkOpen();
        flushUpTo(generation);
      } finally {
        lock.unlock();
      }
    }
  }

  /** The flush of a store that is marked closed. No other starts after it. */
  public void flushLast() {
    lock.lock();
    try {
      generations.sealed().forEach(this::flushUpTo);
    } finally {
      lock.unlock();
    }
  }

  /** Waits for a flush that began before the store was marked closed. */
  @SuppressWarnings("LockNotBeforeTry") // Nothing happens while it is held.
  public void awaitStop() {
    lock.lock();
    lock.unlock();
  }

  private void flushUpTo(Generation last) {
    Generation generation;
    while (!last.isFlushed() && (generation = generations.oldestSealed()) != null) {
      // An error may have struck between an earlier commit and the retiring.
      if (catalog.firstLog() < generation.nextLog()) {
        commit(generation);
      }
      generations.retire(generation);
      workplace.counters().add(Counter.FLUSHES, 1);
      compactor.afterFlush();
      workplace.directory().log(Level.DEBUG, "flushed up to sequence " + generation.lastSequence());
    }
  }

  private void commit(Generation generation) {
    List<TableChange> changes = new ArrayList<>(generation.memtables().size());
    try {
      generation.memtables().forEach((family, it) -> write(generation, family, it, changes));
    } catch (RuntimeException | Error e) {
      changes.forEach(change -> change.created().forEach(LiveTable::discard));
      throw e;
    }
    try {
      catalog.commit(changes, generation.nextLog(), generation.lastSequence());
    } catch (IOException e) {
      throw workplace.directory().failure("flush", e);
    }
  }

  private void write(
      Generation generation, Family family, Memtable memtable, List<TableChange> changes) {
    View view = family.viewIfLive();
    if (view != null) {
      boolean bottom = view.levels().layout().tables().isEmpty();
      List<LiveTable> written = tables.flush(family, memtable, bottom, generation.lastSequence());
      changes.add(new TableChange(family, layout -> layout.with(0, written), written, memtable));
    }
  }
}
