package dev.ogive.internal.read;

import dev.ogive.internal.level.Run;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.RangeDeletions;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One input of a merge: a memtable, or a run whose tables it visits one after another. */
public final class Source {
  private final @Nullable Run run;
  private final boolean fillCache;
  private final RangeDeletions rangeDeletions;
  private int tableIndex;

  /** It enters only the tables from the first index up to the second. */
  private int firstTable;

  private int endTable;

  /** Where the merge last made this source skip to, since its last seek. */
  byte @Nullable [] lastSkip;

  /** Set by the first seek. Readers use it directly, which saves a call for every field. */
  @SuppressWarnings("NullAway.Init")
  EntryCursor entry;

  /** The merge's own: the head of the entry's key, and the source's place among the others. */
  long head;

  int rank;

  public Source(EntryCursor memtable, RangeDeletions rangeDeletions) {
    this(null, 1, false, rangeDeletions);
    entry = memtable;
    tableIndex = 0;
  }

  public Source(Run run, boolean fillCache) {
    this(run, run.size(), fillCache, run.rangeDeletions());
  }

  private Source(
      @Nullable Run run, int tableCount, boolean fillCache, RangeDeletions rangeDeletions) {
    this.run = run;
    this.fillCache = fillCache;
    this.rangeDeletions = rangeDeletions;
    tableIndex = -1;
    endTable = tableCount;
  }

  /** Keeps out of the tables that lie outside {@code [from, to)}, which may be damaged. */
  static Source within(Run run, byte[] from, byte @Nullable [] to) {
    Source source = new Source(run, true);
    source.firstTable = run.boundsUpTo(from) / 2;
    if (to != null) {
      int end = (run.boundsUpTo(to) + 1) / 2;
      source.endTable =
          end > 0 && Arrays.equals(run.table(end - 1).span().from(), to) ? end - 1 : end;
    }
    return source;
  }

  public RangeDeletions rangeDeletions() {
    return rangeDeletions;
  }

  void release() {
    if (tableIndex >= 0) {
      entry.release();
    }
  }

  boolean isMemtable() {
    return run == null;
  }

  boolean seek(byte[] key) {
    return enter(run == null ? 0 : run.boundsUpTo(key) / 2) && (entry.seek(key) || nextTable());
  }

  /** Moves to the last entry before {@code key}, or to the very last for null. */
  boolean seekBefore(byte @Nullable [] key) {
    int index = key == null || run == null ? endTable - 1 : (run.boundsUpTo(key) + 1) / 2 - 1;
    if (key == null || index >= endTable) {
      return enter(endTable - 1) && (entry.seekToLast() || previousTable());
    }
    return enter(index) && (entry.seekBefore(key) || previousTable());
  }

  /** Skips only go onwards. In a table that is out of order they could go round for ever. */
  boolean skipTo(byte[] key, boolean backwards) {
    if (run != null
        && lastSkip != null
        && Integer.signum(Arrays.compareUnsigned(key, lastSkip)) != (backwards ? -1 : 1)) {
      throw new CorruptionException(
          run.table(tableIndex).path(), "data", 0, "its keys or its model are out of order");
    }
    lastSkip = key;
    return backwards ? seekBefore(key) : seek(key);
  }

  boolean next() {
    return entry.next() || nextTable();
  }

  boolean previous() {
    return entry.previous() || previousTable();
  }

  private boolean nextTable() {
    while (enter(tableIndex + 1)) {
      if (entry.seekToFirst()) {
        return true;
      }
    }
    return false;
  }

  private boolean previousTable() {
    while (enter(tableIndex - 1)) {
      if (entry.seekToLast()) {
        return true;
      }
    }
    return false;
  }

  private boolean enter(int index) {
    if (index < firstTable || index >= endTable) {
      return false;
    }
    if (index != tableIndex && run != null) {
      entry = run.table(index).table().cursor(fillCache);
      tableIndex = index;
    }
    return true;
  }
}
