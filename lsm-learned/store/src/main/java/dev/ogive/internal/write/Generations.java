package dev.ogive.internal.write;

import static java.util.Objects.requireNonNull;

import dev.ogive.internal.catalog.Catalog;
import dev.ogive.internal.manifest.StoreDirectory;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The generations that are not yet in tables, and the memory that they take. Writers add to the
 * newest under the write lock. The flusher takes away the oldest under the flush lock.
 *
 * <p>A generation that met a failure becomes a <em>barrier</em>: its log is never trusted again,
 * and no write is taken until a flush has put its memtables in tables and saved a new manifest.
 */
public final class Generations {
  /** A memtable sorts its range tombstones again after each new one. */
  private static final int MAX_RANGE_TOMBSTONES = 2048;

  private static final int MAX_UNCHARGED_BYTES = 16 << 10;

  private final StoreDirectory directory;
  private final Catalog catalog;
  private final MemoryBudget<?> budget;
  private final long limitBytes;
  private final AtomicLong sealedBytes = new AtomicLong();
  private Generation active = new Generation();
  private volatile Generation oldest = active;
  private volatile @Nullable Generation barrier;
  private volatile long activeBytes;
  private volatile boolean full;

  public Generations(
      StoreDirectory directory, Catalog catalog, MemoryBudget<?> budget, long limitBytes) {
    this.directory = directory;
    this.catalog = catalog;
    this.budget = budget;
    this.limitBytes = limitBytes;
  }

  /** Seals what was replayed from logs. They may be torn or unsynced, so they are a barrier. */
  public void sealRecovered(List<Path> logFiles, long lastSequence) {
    active.logFiles.addAll(logFiles);
    active.recovered = true;
    active.memtableBytes =
        catalog.families().stream().mapToLong(it -> it.active().sizeBytes()).sum();
    raiseBarrier();
    seal(lastSequence);
  }

  /** The generation that takes writes. The caller holds the write lock. */
  Generation active() {
    return active;
  }

  /** Charges what the active generation has grown by, and notes whether it is full. */
  void account(long logBytes) {
    Generation generation = active;
    long uncharged = generation.memtableBytes - generation.chargedBytes;
    if (uncharged > Math.min(MAX_UNCHARGED_BYTES, generation.chargedBytes / 8)) {
      budget.charge(uncharged, 0);
      generation.chargedBytes = generation.memtableBytes;
      activeBytes = generation.memtableBytes;
    }
    if (Math.max(generation.memtableBytes, logBytes) >= limitBytes
        || generation.rangeTombstones >= MAX_RANGE_TOMBSTONES) {
      full = true;
    }
  }

  /** Starts a new generation, unless the active one is unused. The caller holds the write lock. */
  void seal(long lastSequence) {
    Generation generation = active;
    if (generation.logFiles.isEmpty() && !isActiveABarrier()) {
      return;
    }
    Generation fresh = new Generation();
    // Nothing after this call can fail, so no memtable is left outside a generation.
    generation.memtables = catalog.sealMemtables(lastSequence);
    generation.lastSequence = lastSequence;
    generation.nextLog = catalog.newFileNumber();
    budget.charge(-generation.chargedBytes, generation.memtableBytes);
    sealedBytes.addAndGet(generation.memtableBytes);
    active = fresh;
    activeBytes = 0;
    full = false;
    generation.newer = fresh;
    if (!hasBarrier()) {
      barrier = null; // Or it would keep every later generation from being collected.
    }
  }

  /** Makes the active generation a barrier. Allocates nothing. The caller holds the write lock. */
  void raiseBarrier() {
    barrier = active;
  }

  public boolean hasBarrier() {
    Generation generation = barrier;
    return generation != null && !generation.flushed;
  }

  boolean isActiveABarrier() {
    return active.equals(barrier);
  }

  /** Null if there is none. */
  public @Nullable Generation oldestSealed() {
    Generation generation = oldest;
    return generation.newer == null ? null : generation;
  }

  /** Oldest first, and the active one last. */
  List<Generation> all() {
    List<Generation> all = new ArrayList<>(2);
    for (Generation next = oldest; next != null; next = next.newer) {
      all.add(next);
    }
    return all;
  }

  /** Oldest first. */
  public List<Generation> sealed() {
    List<Generation> all = all();
    return all.subList(0, all.size() - 1);
  }

  /** Forgets the oldest generation, which the manifest says is in tables, and deletes its logs. */
  public void retire(Generation generation) {
    oldest = requireNonNull(generation.newer);
    sealedBytes.addAndGet(-generation.memtableBytes);
    budget.charge(0, -generation.memtableBytes);
    generation.memtables = Map.of();
    generation.flushed = true;
    closeLog(generation);
    generation.logFiles.forEach(directory::discard);
  }

  public boolean isFull() {
    return full;
  }

  public long activeBytes() {
    return activeBytes;
  }

  public long sealedBytes() {
    return sealedBytes.get();
  }

  /** Closes the logs and gives back the memory, once no write, sync or flush can run. */
  void close() {
    budget.charge(-active.chargedBytes, -sealedBytes.getAndSet(0));
    activeBytes = 0;
    for (Generation next = oldest; next != null; next = next.newer) {
      next.memtables = Map.of();
      closeLog(next);
    }
  }

  private void closeLog(Generation generation) {
    try {
      if (generation.log != null) {
        generation.log.close();
      }
    } catch (IOException e) {
      directory.log(Level.WARNING, "cannot close a log: " + e);
    }
  }
}
