package dev.ogive.internal.write;

import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.log.LogWriter;
import dev.ogive.internal.memtable.Memtable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The writes between two seals: one log, and a memtable for each family written. They are flushed
 * together, so the tables always hold a prefix of the history. It changes only under the write
 * lock, and takes no writes once sealed.
 */
public final class Generation {
  /** Null before the first write, and for writes that were recovered. */
  @Nullable LogWriter log;

  /** The files to delete after the flush. */
  final List<Path> logFiles = new ArrayList<>(1);

  /** Whether the writes were replayed from {@link #logFiles}. */
  boolean recovered;

  long memtableBytes;
  long chargedBytes;
  int rangeTombstones;

  Map<Family, Memtable> memtables = Map.of();
  long lastSequence;
  long nextLog;

  /** Null until this one is sealed. */
  volatile @Nullable Generation newer;

  volatile boolean flushed;

  public Map<Family, Memtable> memtables() {
    return memtables;
  }

  public boolean isFlushed() {
    return flushed;
  }

  public long lastSequence() {
    return lastSequence;
  }

  /** Above the number of this generation's logs, and at most that of any later one. */
  public long nextLog() {
    return nextLog;
  }
}
