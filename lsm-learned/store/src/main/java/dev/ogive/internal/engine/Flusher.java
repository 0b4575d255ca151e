package dev.ogive.internal.engine;

import dev.ogive.internal.compaction.Rewrite;
import dev.ogive.internal.engine.Catalog.Change;
import dev.ogive.internal.engine.Counters.Counter;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.memtable.Memtable;
import dev.ogive.internal.read.View;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/** Writes sealed generations to level 0, oldest first and one at a time. */
final class Flusher {
  /** The flush lock. */
  final ReentrantLock lock = new ReentrantLock();

  private final Engine engine;
  private final BackgroundTask task;
  private volatile boolean sealWanted;

  Flusher(Engine engine) {
    this.engine = engine;
    task = new BackgroundTask(engine, "flush", this::runInBackground);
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
    engine.compactor.schedule();
  }

  void flushDue() {
    if (sealWanted || engine.journal.isFull()) {
      // A long level 0 holds writers back through a full memtable, so that one must stay.
      flushSealed();
      if (!engine.compactor.isBacklogged()) {
        seal();
        sealWanted = false;
      }
    }
    flushSealed();
  }

  void seal() {
    engine.journal.lock.lock();
    try {
      engine.checkWritable();
      engine.journal.seal();
    } finally {
      engine.journal.lock.unlock();
    }
  }

  /** Returns once the generations that are sealed now are in tables. */
  void flushSealed() {
    for (Generation generation : engine.journal.sealed()) {
      lock.lock();
      try {
        engine.checkOpen();
        if (!generation.flushed) {
          flush(generation);
        }
      } finally {
        lock.unlock();
      }
    }
    // Closing forgets the sealed generations, which must not pass for a flush.
    engine.checkOpen();
  }

  private void flush(Generation generation) {
    List<Change> changes = new ArrayList<>();
    try {
      generation.memtables.forEach((family, memtable) -> write(family, memtable, changes));
    } catch (RuntimeException | Error e) {
      changes.forEach(change -> change.created().forEach(LiveTable::discard));
      throw e;
    }
    try {
      engine.catalog.commit(changes, generation.nextLog, generation.lastSequence);
    } catch (IOException e) {
      throw engine.directory.failure("flush", e);
    }
    engine.compactor.updateBacklog();
    engine.journal.retire(generation);
    engine.counters.add(Counter.FLUSHES, 1);
    engine.directory.log(Level.DEBUG, "flushed up to sequence " + generation.lastSequence);
  }

  private void write(Family family, Memtable memtable, List<Change> changes) {
    View view = family.viewIfLive();
    if (view != null) {
      boolean bottom = view.levels().runs().isEmpty();
      FamilyTables factory = new FamilyTables(engine, family, bottom, List.of());
      List<LiveTable> tables =
          new Rewrite(factory, engine.timeline.snapshots(), bottom).flush(memtable);
      changes.add(new Change(family, layout -> layout.with(0, tables), tables, memtable));
      factory.count(tables, Counter.FLUSH_BYTES);
      engine.savedMisses.afterTraining(family);
    }
  }
}
