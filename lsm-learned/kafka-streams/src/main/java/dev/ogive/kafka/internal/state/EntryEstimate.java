package dev.ogive.kafka.internal.state;

import dev.ogive.StoreStats;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;

/** Counts the entries of a small key space, and estimates those of a large one. */
public final class EntryEstimate {
  private static final int MOST_COUNTED = 10_000;

  /** About what a memtable spends on an entry beside its key and value. */
  private static final int MEMTABLE_OVERHEAD_BYTES = 48;

  private EntryEstimate() {}

  public static long of(TaskState state, KeySpace space, boolean committedOnly) {
    long count = 0;
    long bytes = 0;
    try (EntryWalk entries = state.scan(space, KeyRange.all(), committedOnly)) {
      while (count < MOST_COUNTED && entries.next()) {
        count++;
        bytes += entries.key().length + entries.value().length;
      }
    } catch (OgiveException e) {
      throw state.failure("read", e);
    } catch (IllegalStateException e) {
      state.checkOpen();
      throw e;
    }
    if (count < MOST_COUNTED) {
      return count;
    }
    synchronized (state) {
      state.checkOpen();
      long estimate = space.staged == null || committedOnly ? 0 : space.staged.size();
      if (space.family != null) {
        StoreStats stats = space.family.stats();
        estimate +=
            stats.tableEntries()
                + stats.memtableBytes() / (bytes / count + MEMTABLE_OVERHEAD_BYTES);
      }
      return Math.max(count, estimate);
    }
  }
}
