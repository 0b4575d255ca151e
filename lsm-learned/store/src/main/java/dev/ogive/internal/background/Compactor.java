package dev.ogive.internal.background;

import static java.util.Objects.requireNonNull;

import dev.ogive.StoreOptions;
import dev.ogive.internal.catalog.Catalog;
import dev.ogive.internal.catalog.Counters.Counter;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.catalog.Timeline;
import dev.ogive.internal.compaction.Compaction;
import dev.ogive.internal.compaction.CompactionPicker;
import dev.ogive.internal.level.Layout;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.read.View;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a store's compactions: one at a time, beside at most one long, full compaction. It owns the
 * locks of both.
 */
public final class Compactor {
  /** A failed read may pass, and an operator may put the file right. */
  private static final int FLUSHES_BETWEEN_RETRIES = 32;

  /** Held through a full compaction or an ingest, which no write waits for. */
  private final ReentrantLock longWorkLock = new ReentrantLock(true);

  /** The compaction lock. Fair, so that background work cannot keep a caller waiting for long. */
  private final ReentrantLock lock = new ReentrantLock(true);

  private final Workplace workplace;
  private final Catalog catalog;
  private final Timeline timeline;
  private final CompactionRunner runner;
  private final StoreOptions options;
  private final BackgroundTask task;
  private volatile boolean requested;
  private volatile boolean backlogged;

  /** The newest sequence in any table with tombstones. Only an older snapshot can hold them up. */
  private volatile long newestWithTombstones;

  private volatile @Nullable Reservation reservation;

  /** A full compaction has taken a family's levels from {@code firstLevel} down. */
  private record Reservation(Family family, int firstLevel, Compaction compaction) {}

  private record Candidate(Family family, CompactionPicker picker) {}

  public Compactor(
      Workplace workplace,
      Catalog catalog,
      Timeline timeline,
      FamilyTables tables,
      StoreOptions options) {
    this.workplace = workplace;
    this.catalog = catalog;
    this.timeline = timeline;
    this.options = options;
    runner = new CompactionRunner(workplace, catalog, tables);
    task = new BackgroundTask(workplace, "compaction", this::runInBackground);
  }

  public void schedule() {
    requested = true;
    task.schedule();
  }

  public void oldestSnapshotClosed(long sequence) {
    if (sequence < newestWithTombstones) {
      schedule();
    }
  }

  /** Works for one turn, and queues again behind other stores if there may be more to do. */
  private void runInBackground() {
    // Whoever holds the lock or waits for it schedules this again after letting go.
    if (lock.isHeldByCurrentThread() || lock.hasQueuedThreads() || !lock.tryLock()) {
      return;
    }
    boolean compacted;
    try {
      requested = false;
      // Moves are quick, so they do not end a turn.
      long merges = workplace.counters().get(Counter.COMPACTIONS);
      do {
        compacted = compactOnce();
      } while (compacted && merges == workplace.counters().get(Counter.COMPACTIONS));
    } finally {
      lock.unlock();
    }
    if (compacted || requested) {
      schedule();
    }
  }

  /** Runs something while no full compaction does. Closing the store waits for it. */
  public void asLongWork(Runnable work) {
    longWorkLock.lock();
    try {
      workplace.lifecycle().checkWritable();
      work.run();
    } finally {
      longWorkLock.unlock();
    }
  }

  /** Runs something between two ordinary compactions. */
  public void betweenCompactions(Runnable work) {
    lock.lock();
    try {
      workplace.lifecycle().checkWritable();
      work.run();
    } finally {
      lock.unlock();
      schedule();
    }
  }

  /** Compacts on the calling thread while the condition holds and something is due. */
  void compactWhile(BooleanSupplier condition) {
    betweenCompactions(
        () -> {
          boolean progress = true;
          while (progress && condition.getAsBoolean()) {
            progress = compactOnce();
          }
        });
  }

  /** Returns once no compaction is running or due. */
  public void awaitIdle() {
    asLongWork(() -> compactWhile(() -> true));
  }

  /** Waits for the work of a store that is marked closed to give up. */
  @SuppressWarnings("LockNotBeforeTry") // Nothing happens while they are held.
  public void awaitStop() {
    longWorkLock.lock();
    longWorkLock.unlock();
    lock.lock();
    lock.unlock();
  }

  /** Whether some family's level 0 is so long that writes must wait. */
  boolean isBacklogged() {
    return backlogged;
  }

  void afterFlush() {
    if (workplace.counters().get(Counter.FLUSHES) % FLUSHES_BETWEEN_RETRIES == 0) {
      catalog.families().forEach(Compactor::retryDamagedTables);
    }
    updateBacklog();
  }

  private static void retryDamagedTables(Family family) {
    View view = family.viewIfLive();
    if (view != null) {
      view.levels().layout().tables().forEach(LiveTable::retry);
    }
  }

  /** Called after every change to the tables. */
  public synchronized void updateBacklog() {
    boolean tooMany = false;
    long newest = 0;
    for (Family family : catalog.families()) {
      View view = family.viewIfLive();
      if (view != null) {
        tooMany |= picker(family, view).holdsWritesBack();
        for (LiveTable table : view.levels().layout().tables()) {
          newest = Math.max(newest, table.hasTombstones() ? table.newestSequence() : 0);
        }
      }
    }
    backlogged = tooMany;
    newestWithTombstones = newest;
  }

  /** Returns false if nothing is due. */
  private boolean compactOnce() {
    workplace.lifecycle().checkOpen();
    List<Candidate> candidates = new ArrayList<>();
    for (Family family : catalog.families()) {
      View view = family.viewIfLive();
      if (view != null) {
        candidates.add(new Candidate(family, picker(family, view)));
      }
    }
    candidates.sort(Comparator.comparingDouble(it -> -it.picker.urgency()));
    for (Candidate candidate : candidates) {
      Compaction compaction = candidate.picker.pick(timeline.oldestSnapshot());
      if (compaction != null) {
        runner.runOrSetDamageAside(candidate.family, compaction);
        updateBacklog();
        return true;
      }
    }
    return false;
  }

  /** Merges all of a family's tables. It tries the damaged ones too, and throws if one is. */
  public void compactFully(Family family) {
    asLongWork(
        () -> {
          try {
            betweenCompactions(() -> beginFullCompaction(family));
            Reservation reserved = reservation;
            if (reserved != null) {
              runner.run(family, reserved.compaction);
            }
          } finally {
            reservation = null;
            updateBacklog();
            schedule();
          }
        });
  }

  /**
   * Empties level 0, and reserves the levels in use for a merge without the compaction lock. New
   * writes are compacted meanwhile in the levels above, so level 0 stays short.
   */
  private void beginFullCompaction(Family family) {
    retryDamagedTables(family);
    View view = family.viewIfLive();
    if (view == null || view.levels().layout().tables().isEmpty()) {
      return;
    }
    CompactionPicker picker = picker(family, view);
    int base = picker.baseLevel();
    // Into the last level, it is no longer than any merge of level 0. Above level 1 is no room.
    if (base == Layout.LAST_LEVEL || base == 1) {
      runner.run(family, picker.everythingFrom(0));
      return;
    }
    if (!view.levels().layout().level(0).isEmpty()) {
      runner.run(family, picker.pushLevel0());
      updateBacklog();
    }
    view = family.viewIfLive();
    if (view != null) {
      reservation = new Reservation(family, base, picker(family, view).everythingFrom(base));
    }
  }

  private CompactionPicker picker(Family family, View view) {
    Reservation reserved = reservation;
    boolean limited = reserved != null && reserved.family.equals(family);
    return new CompactionPicker(
        view.levels(),
        limited ? requireNonNull(reserved).firstLevel - 1 : Layout.LAST_LEVEL,
        options.memtableBytes(),
        options.tableBytes());
  }
}
