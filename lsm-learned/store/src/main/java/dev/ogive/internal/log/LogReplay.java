package dev.ogive.internal.log;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.internal.bytes.MalformedException;
import java.io.IOException;
import java.util.List;
import java.util.function.ObjLongConsumer;

/**
 * Recovers the longest unbroken run of batches from a store's logs. A break is the normal end of a
 * log, unless a sync mark past it shows that the missing writes had reached the disk.
 */
public final class LogReplay {
  private final List<LogReader> logs;
  private int nextLog;
  private long lastSequence;

  /** Takes the logs oldest first, and the last sequence that the tables hold. */
  public LogReplay(List<LogReader> logs, long flushedSequence) {
    this.logs = logs;
    lastSequence = flushedSequence;
  }

  public boolean hasNextLog() {
    return nextLog < logs.size();
  }

  public long lastSequence() {
    return lastSequence;
  }

  /** Hands each operation of the next log to {@code sink}, with its sequence. */
  public void replayNextLog(ObjLongConsumer<OperationReader> sink) throws IOException {
    LogReader log = logs.get(nextLog);
    if (!replayBatches(log, sink)) {
      return;
    }
    if (log.syncedSequencePassed() > lastSequence) {
      throw loss(log);
    }
    long synced = log.syncedSequenceInTail();
    if (synced > lastSequence) {
      // A live writer may have filled the gap since it was read.
      replayBatches(log, sink);
      if (synced > lastSequence) {
        throw log.badTail("it is damaged, and synced writes follow it");
      }
    }
    log.checkNotForeign();
    nextLog++;
  }

  /** Returns false if the log does not follow on from the one before, which ends the replay. */
  private boolean replayBatches(LogReader log, ObjLongConsumer<OperationReader> sink)
      throws IOException {
    while (log.next()) {
      if (log.sequence() != lastSequence + 1) {
        endAtGap(log);
        return false;
      }
      try {
        OperationReader operations = log.operations();
        while (operations.next()) {
          sink.accept(operations, ++lastSequence);
        }
      } catch (MalformedException e) {
        throw log.badBatch(String.valueOf(e.getMessage()));
      }
    }
    return true;
  }

  private void endAtGap(LogReader log) throws IOException {
    if (log.sequence() <= lastSequence) {
      throw log.badBatch("its sequence runs backwards");
    }
    CorruptionException loss = loss(log);
    for (; hasNextLog(); nextLog++) {
      LogReader later = logs.get(nextLog);
      if (Math.max(later.syncedSequencePassed(), later.syncedSequenceInTail()) > lastSequence) {
        throw loss;
      }
    }
  }

  /** Names the place where the history breaks off. */
  private CorruptionException loss(LogReader log) {
    String problem = "the synced writes from sequence " + (lastSequence + 1) + " are missing";
    return nextLog == 0 ? log.badBatch(problem) : logs.get(nextLog - 1).badTail(problem);
  }
}
