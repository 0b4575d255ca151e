package dev.ogive.internal.log;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.internal.bytes.MalformedException;
import java.io.IOException;
import java.util.List;
import java.util.function.ObjLongConsumer;

/**
 * Recovers the longest unbroken run of batches from a store's logs. A break is the normal end of a
 * log, unless a sync mark or the manifest shows that the missing writes had reached the disk.
 */
public final class LogReplay {
  private final List<LogReader> logs;
  private final ObjLongConsumer<OperationReader> sink;
  private int nextLog;
  private long lastSequence;

  private LogReplay(List<LogReader> logs, long flushed, ObjLongConsumer<OperationReader> sink) {
    this.logs = logs;
    this.sink = sink;
    lastSequence = flushed;
  }

  /**
   * Hands each operation to {@code sink} with its sequence, and returns the last sequence.
   *
   * @param logs oldest first
   * @param flushed the last sequence that the tables hold
   * @param synced a sequence that the manifest knows to have reached the disk
   */
  public static long run(
      List<LogReader> logs, long flushed, long synced, ObjLongConsumer<OperationReader> sink)
      throws IOException {
    LogReplay replay = new LogReplay(logs, flushed, sink);
    while (replay.nextLog < logs.size()) {
      replay.replayNextLog();
    }
    if (synced > replay.lastSequence && !logs.isEmpty()) {
      throw logs.get(logs.size() - 1).badTail(replay.missingWrites());
    }
    return replay.lastSequence;
  }

  private void replayNextLog() throws IOException {
    LogReader log = logs.get(nextLog);
    if (!replayBatches(log)) {
      return;
    }
    if (log.syncedSequencePassed() > lastSequence) {
      throw loss(log);
    }
    long synced = log.syncedSequenceElsewhere();
    if (synced > lastSequence) {
      // A live writer may have filled the gap since it was read.
      replayBatches(log);
      if (synced > lastSequence) {
        throw log.badTail("it is damaged or cut short, and " + missingWrites());
      }
    }
    log.checkNotForeign();
    nextLog++;
  }

  /** Returns false if the log does not follow on from the one before, which ends the replay. */
  private boolean replayBatches(LogReader log) throws IOException {
    while (log.next()) {
      if (log.sequence() != lastSequence + 1) {
        endAtGap(log);
        return false;
      }
      try {
        lastSequence += log.readOperations(sink);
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
    for (; nextLog < logs.size(); nextLog++) {
      LogReader later = logs.get(nextLog);
      if (Math.max(later.syncedSequencePassed(), later.syncedSequenceElsewhere()) > lastSequence) {
        throw loss;
      }
    }
  }

  /** Names the place where the history breaks off. */
  private CorruptionException loss(LogReader log) {
    return nextLog == 0
        ? log.badBatch(missingWrites())
        : logs.get(nextLog - 1).badTail(missingWrites());
  }

  private String missingWrites() {
    return "the synced writes from sequence " + (lastSequence + 1) + " are missing";
  }
}
