package dev.ogive.internal.write;

import static java.util.Objects.requireNonNull;

import dev.ogive.internal.catalog.Catalog;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.catalog.Lifecycle;
import dev.ogive.internal.catalog.Timeline;
import dev.ogive.internal.log.LogWriter;
import dev.ogive.internal.log.OperationReader;
import dev.ogive.internal.log.Operations;
import dev.ogive.internal.manifest.Ownership;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.internal.memtable.Memtable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts each write in the log and the memtables, and then lets readers see it. It owns the write
 * lock. A write that fails, in whatever way, raises a barrier. Readers never see what it left in
 * the memtables, and the flush that clears the barrier leaves it out.
 */
public final class Journal {
  private static final int MAX_SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 256 : 0;

  /** A larger write becomes a chunk of its memtable, which has addresses for 65,535 chunks. */
  private static final int MAX_REUSED_BYTES = 32 << 10;

  /** Work that may change the manifest. */
  public interface Pause {
    void run() throws IOException;
  }

  /** The generations that are not yet in tables, and the last write in them. */
  record Unflushed(List<Generation> generations, long lastSequence) {
    long lastSequenceOf(Generation generation) {
      boolean wasActive = generation.equals(generations.get(generations.size() - 1));
      return wasActive ? lastSequence : generation.lastSequence;
    }
  }

  private final ReentrantLock lock = new ReentrantLock();
  private final StoreDirectory directory;
  private final Ownership ownership;
  private final Lifecycle lifecycle;
  private final Catalog catalog;
  private final Timeline timeline;
  private final Generations generations;
  private final Operations reused = new Operations();
  private final AtomicLong loggedBytes = new AtomicLong();

  public Journal(
      StoreDirectory directory,
      Ownership ownership,
      Lifecycle lifecycle,
      Catalog catalog,
      Timeline timeline,
      Generations generations) {
    this.directory = directory;
    this.ownership = ownership;
    this.lifecycle = lifecycle;
    this.catalog = catalog;
    this.timeline = timeline;
    this.generations = generations;
  }

  /**
   * Puts the array or the buffer as the key's value, or with neither deletes the key. Returns false
   * if room must be made first.
   */
  public boolean tryWrite(
      Family family, byte[] key, byte @Nullable [] array, @Nullable ByteBuffer buffer) {
    int bytes =
        key.length + (array != null ? array.length : buffer != null ? buffer.remaining() : 0);
    lockSoon();
    try {
      if (!hasRoom()) {
        return false;
      }
      family.checkLive();
      Operations operations = bytes > MAX_REUSED_BYTES ? Operations.disposable() : reused;
      operations.clear();
      if (array != null) {
        operations.put(family.id(), key, array);
      } else if (buffer != null) {
        operations.put(family.id(), key, buffer);
      } else {
        operations.delete(family.id(), key);
      }
      write(operations, family, false);
      return true;
    } finally {
      lock.unlock();
    }
  }

  /** Writes a batch to the families that it names. Returns false if room must be made first. */
  public boolean tryWrite(Operations operations, List<Family> families) {
    lockSoon();
    try {
      if (!hasRoom()) {
        return false;
      }
      families.forEach(Family::checkLive);
      if (operations.count() > 0) {
        Family only = families.size() == 1 ? families.get(0) : null;
        write(operations, only, HugeBatch.isHuge(operations));
      }
      return true;
    } finally {
      lock.unlock();
    }
  }

  /** A write holds the lock for less time than it takes to park a thread and wake it again. */
  @SuppressWarnings("LockNotBeforeTry") // The caller unlocks.
  private void lockSoon() {
    for (int spins = 0; spins < MAX_SPINS; spins++) {
      if (!lock.isLocked() && lock.tryLock()) {
        return;
      }
      if (lock.hasQueuedThreads()) {
        break;
      }
      Thread.onSpinWait();
    }
    lock.lock();
  }

  private boolean hasRoom() {
    lifecycle.checkWritable();
    return !generations.isFull() && !generations.hasBarrier();
  }

  private void write(Operations operations, @Nullable Family only, boolean huge) {
    Generation generation = generations.active();
    long before = timeline.visible();
    LogWriter log;
    try {
      if (ownership.isFailing()) {
        ownership.check();
      }
      log = generation.log != null ? generation.log : startLog(generation);
      if (huge) {
        // It may not fit in the heap, and then it must not be in the log.
        apply(operations, only, before, new HugeBatch(operations));
        log.append(operations, before + 1);
      } else {
        log.append(operations, before + 1);
        apply(operations, only, before, null);
      }
    } catch (IOException e) {
      generations.raiseBarrier();
      throw directory.failure("write to the log of", e);
    } catch (RuntimeException | Error e) {
      generations.raiseBarrier();
      throw e;
    }
    timeline.publish(before + operations.count());
    loggedBytes.setRelease(loggedBytes.getPlain() + operations.sizeBytes());
    generations.account(log.sizeBytes());
  }

  private LogWriter startLog(Generation generation) throws IOException {
    long number = catalog.newFileNumber();
    Path path = directory.resolve(StoreFile.of(StoreFile.Kind.LOG, number));
    generation.logFiles.add(path);
    LogWriter log = new LogWriter(directory.disk(), path, number);
    try {
      log.start(catalog.addLog(number));
    } catch (IOException | RuntimeException | Error e) {
      log.close();
      throw e;
    }
    generation.log = log;
    return log;
  }

  private void apply(
      Operations operations, @Nullable Family only, long before, @Nullable HugeBatch huge) {
    Generation generation = generations.active();
    long sequence = before;
    for (OperationReader operation = operations.reader(); operation.next(); ) {
      Family family = only != null ? only : requireNonNull(catalog.family(operation.family()));
      Memtable memtable = family.active();
      long grown = memtable.apply(operation, ++sequence);
      generation.memtableBytes += grown;
      generation.rangeTombstones += operation.kind() == Operations.DELETE_RANGE ? 1 : 0;
      if (huge != null) {
        huge.checkFits(memtable, grown);
      }
    }
    if (huge != null) {
      huge.sortKeys();
    }
  }

  /** Starts a new generation, unless the active one is unused. */
  public void seal() {
    sealIf(() -> true);
  }

  /** Seals the active generation if it is a barrier, so that a flush can clear it. */
  public void sealBarrier() {
    sealIf(generations::isActiveABarrier);
  }

  /** Seals the active generation if it is full, and the one before it is flushed. */
  public void sealFull() {
    sealIf(() -> generations.isFull() && generations.oldestSealed() == null);
  }

  private void sealIf(BooleanSupplier condition) {
    lock.lock();
    try {
      lifecycle.checkWritable();
      if (condition.getAsBoolean()) {
        generations.seal(timeline.visible());
      }
    } finally {
      lock.unlock();
    }
  }

  /** Waits for the last write of a store that is marked closed, and seals what it wrote. */
  public void sealLast() {
    lock.lock();
    try {
      generations.seal(timeline.visible());
    } finally {
      lock.unlock();
    }
  }

  /**
   * Runs work while no write can. If it fails, the manifest on disk may have dropped a family or
   * claimed the next sequences, so writes wait for a newer one.
   */
  public void pauseFor(Pause work) throws IOException {
    lock.lock();
    try {
      lifecycle.checkWritable();
      work.run();
    } catch (IOException | RuntimeException | Error e) {
      generations.raiseBarrier();
      throw e;
    } finally {
      lock.unlock();
    }
  }

  /** Holds writes back until those so far are in tables, unless that is due already. */
  void distrustLogs() {
    lock.lock();
    try {
      if (!generations.hasBarrier()) {
        generations.raiseBarrier();
      }
    } finally {
      lock.unlock();
    }
  }

  Unflushed unflushed() {
    lock.lock();
    try {
      return new Unflushed(generations.all(), timeline.visible());
    } finally {
      lock.unlock();
    }
  }

  public long loggedBytes() {
    return loggedBytes.get();
  }

  /** Closes the logs, once no sync or flush can run. */
  public void close() {
    lock.lock();
    try {
      generations.close();
    } finally {
      lock.unlock();
    }
  }
}
