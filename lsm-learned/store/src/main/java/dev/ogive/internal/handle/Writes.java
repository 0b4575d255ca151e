package dev.ogive.internal.handle;

import dev.ogive.internal.background.Flusher;
import dev.ogive.internal.background.Throttle;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.log.Operations;
import dev.ogive.internal.write.HugeBatch;
import dev.ogive.internal.write.Journal;
import dev.ogive.internal.write.LogSync;
import dev.ogive.table.OgiveException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The way of a write from a handle to the journal: make room, write, and sync if asked to. */
public final class Writes {
  private final Journal journal;
  private final Throttle throttle;
  private final Flusher flusher;
  private final LogSync logSync;
  private final boolean syncWrites;

  public Writes(
      Journal journal, Throttle throttle, Flusher flusher, LogSync logSync, boolean syncWrites) {
    this.journal = journal;
    this.throttle = throttle;
    this.flusher = flusher;
    this.logSync = logSync;
    this.syncWrites = syncWrites;
  }

  /** Puts the array or the buffer. With neither, deletes the key. */
  void write(Family family, byte[] key, byte @Nullable [] array, @Nullable ByteBuffer buffer) {
    throttle.heedBudget();
    while (!journal.tryWrite(family, key, array, buffer)) {
      throttle.makeRoom();
    }
    if (syncWrites) {
      logSync.sync();
    }
  }

  void write(Operations operations, List<Family> families) {
    if (HugeBatch.isHuge(operations)) {
      writeHuge(operations, families);
    } else {
      writeBatch(operations, families);
    }
    if (syncWrites) {
      logSync.sync();
    }
  }

  private void writeBatch(Operations operations, List<Family> families) {
    throttle.heedBudget();
    while (!journal.tryWrite(operations, families)) {
      throttle.makeRoom();
    }
  }

  /** Frees the heap for the batch, and frees it again of what went in if the batch is refused. */
  private void writeHuge(Operations operations, List<Family> families) {
    throttle.flushAll();
    try {
      writeBatch(operations, families);
    } catch (IllegalArgumentException | OutOfMemoryError refusal) {
      try {
        flusher.flushSealed();
      } catch (OgiveException e) {
        refusal.addSuppressed(e);
      }
      throw refusal;
    }
  }
}
