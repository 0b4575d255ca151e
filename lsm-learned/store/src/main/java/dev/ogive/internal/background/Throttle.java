package dev.ogive.internal.background;

import dev.ogive.internal.catalog.Counters.Counter;
import dev.ogive.internal.write.Generations;
import dev.ogive.internal.write.Journal;
import dev.ogive.internal.write.MemoryBudget;
import dev.ogive.table.OgiveException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes room for writes: seals full memtables, and has writers help with work that is behind. */
public final class Throttle {
  private static final int MIN_SHARE_BYTES = 256 << 10;

  private final Workplace workplace;
  private final Journal journal;
  private final Generations generations;
  private final Flusher flusher;
  private final Compactor compactor;
  private final MemoryBudget<Throttle> budget;
  private volatile long failedAtFlush = -1;

  public Throttle(
      Workplace workplace,
      Journal journal,
      Generations generations,
      Flusher flusher,
      Compactor compactor,
      MemoryBudget<Throttle> budget) {
    this.workplace = workplace;
    this.journal = journal;
    this.generations = generations;
    this.flusher = flusher;
    this.compactor = compactor;
    this.budget = budget;
  }

  /** Called before every write. */
  public void heedBudget() {
    if (budget.isPressed()) {
      workplace.lifecycle().checkWritable();
      relieveBudget();
    }
  }

  /** Called when the journal has turned a write away. */
  public void makeRoom() {
    if (generations.oldestSealed() != null || generations.hasBarrier()) {
      stall(this::flush);
    }
    awaitLevel0();
    journal.sealFull();
    flusher.schedule();
  }

  /** Puts every write so far in tables. The caller schedules compaction when it suits. */
  public void flushAll() {
    workplace.lifecycle().checkWritable();
    awaitLevel0();
    flusher.flushAll();
  }

  /** Called before anything that adds to level 0. */
  public void awaitLevel0() {
    if (compactor.isBacklogged()) {
      stall(() -> compactor.compactWhile(compactor::isBacklogged));
    }
  }

  private void relieveBudget() {
    if (budget.wantsSeal()) {
      relieve(budget.largestBy(Throttle::offerToSeal), Throttle::seal);
    }
    if (budget.isExceeded()) {
      Throttle store = budget.largestBy(it -> it.offer(it.generations.sealedBytes()));
      if (store != null) {
        stall(() -> relieve(store, Throttle::flush));
      } else if (generations.activeBytes() + generations.sealedBytes() > MIN_SHARE_BYTES) {
        // The budget is taken by stores that cannot flush. The others go on with a small share.
        stall(this::flush);
        seal();
        stall(this::flush);
      }
    }
  }

  /** Sealing a tiny memtable would cost a flush and free next to nothing. */
  private long offerToSeal() {
    long bytes = offer(generations.activeBytes());
    return bytes < budget.fairShareBytes() / 4 ? 0 : bytes;
  }

  /** A store that failed to give memory back is not asked again until it has flushed. */
  private long offer(long bytes) {
    return failedAtFlush == flushes() ? 0 : bytes;
  }

  private long flushes() {
    return workplace.counters().get(Counter.FLUSHES);
  }

  /** Another store's failure is not this write's. Its own writers meet it when they need room. */
  private void relieve(@Nullable Throttle store, Consumer<Throttle> action) {
    if (store == null) {
      return;
    }
    try {
      action.accept(store);
    } catch (OgiveException | IllegalStateException e) {
      store.failedAtFlush = store.flushes();
      if (store.equals(this)) {
        throw e;
      }
    }
  }

  private void seal() {
    awaitLevel0();
    journal.seal();
    flusher.schedule();
  }

  private void flush() {
    flusher.flushSealed();
    compactor.schedule();
  }

  private void stall(Runnable work) {
    long start = System.nanoTime();
    workplace.counters().add(Counter.STALLS, 1);
    try {
      work.run();
    } finally {
      workplace.counters().add(Counter.STALL_NANOS, System.nanoTime() - start);
    }
  }
}
