package dev.ogive.internal.maintenance;

import dev.ogive.internal.background.Compactor;
import dev.ogive.internal.background.Flusher;
import dev.ogive.internal.background.Throttle;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.catalog.Lifecycle;
import dev.ogive.internal.write.Generations;
import dev.ogive.internal.write.LogSync;
import dev.ogive.table.OgiveException;
import java.nio.file.Path;
import java.util.List;

/** The calls that return only once the files of a store have been brought to some state. */
public final class Maintenance {
  private final Lifecycle lifecycle;
  private final Generations generations;
  private final LogSync logSync;
  private final Throttle throttle;
  private final Flusher flusher;
  private final Compactor compactor;
  private final Ingestion ingestion;
  private final Checkpoint checkpoint;

  public Maintenance(
      Lifecycle lifecycle,
      Generations generations,
      LogSync logSync,
      Throttle throttle,
      Flusher flusher,
      Compactor compactor,
      Ingestion ingestion,
      Checkpoint checkpoint) {
    this.lifecycle = lifecycle;
    this.generations = generations;
    this.logSync = logSync;
    this.throttle = throttle;
    this.flusher = flusher;
    this.compactor = compactor;
    this.ingestion = ingestion;
    this.checkpoint = checkpoint;
  }

  /** Writes behind a barrier can become durable only in tables. */
  public void sync() {
    lifecycle.checkWritable();
    if (generations.hasBarrier()) {
      flusher.flushSealed();
      compactor.schedule();
    }
    logSync.sync();
  }

  /** As {@link #sync}, but after a failure it flushes only if the log itself cannot be synced. */
  void syncSparingSpace() {
    boolean failedBefore = generations.hasBarrier();
    try {
      logSync.sync();
    } catch (OgiveException e) {
      if (!failedBefore) {
        throw e;
      }
      sync();
    }
  }

  public void flush() {
    throttle.flushAll();
    compactor.schedule();
  }

  /** A failure in one family does not keep the others from being compacted. */
  public void compact(List<Family> families) {
    throttle.flushAll();
    OgiveException failure = null;
    for (Family family : families) {
      try {
        compactor.compactFully(family);
      } catch (OgiveException e) {
        if (failure == null) {
          failure = e;
        } else {
          failure.addSuppressed(e);
        }
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  public void awaitCompaction() {
    lifecycle.checkWritable();
    flusher.flushDue();
    compactor.awaitIdle();
  }

  public void ingest(Family family, List<Path> tables, boolean move) {
    List<Path> sources = List.copyOf(tables);
    family.checkLive();
    lifecycle.checkWritable();
    ingestion.run(family, sources, move);
  }

  public void checkpoint(Path target) {
    lifecycle.checkWritable();
    try {
      checkpoint.write(target, throttle::flushAll);
    } finally {
      compactor.schedule();
    }
  }
}
