package dev.ogive.internal.catalog;

import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/** The sequence of the last write that readers may see, and those that snapshots hold. */
public final class Timeline {
  private final AtomicLong visible;

  /** How many snapshots hold each sequence. */
  private final TreeMap<Long, Integer> held = new TreeMap<>();

  public Timeline(long sequence) {
    visible = new AtomicLong(sequence);
  }

  public long visible() {
    return visible.get();
  }

  /** Called under the write lock, once a whole batch is in the memtables. */
  public void publish(long sequence) {
    visible.setRelease(sequence);
  }

  /** Called by a commit. Only an ingest, which keeps writes out, brings a newer sequence. */
  void advanceTo(long sequence) {
    if (sequence > visible()) {
      publish(sequence);
    }
  }

  public synchronized long hold() {
    long sequence = visible();
    held.merge(sequence, 1, Integer::sum);
    return sequence;
  }

  /** Returns whether the oldest snapshot is now a newer one, or none. */
  public synchronized boolean release(long sequence) {
    held.computeIfPresent(sequence, (key, count) -> count == 1 ? null : count - 1);
    return oldestSnapshot() > sequence;
  }

  public synchronized long oldestSnapshot() {
    return held.isEmpty() ? Long.MAX_VALUE : held.firstKey();
  }

  /** Ascending, without repeats. */
  public synchronized long[] snapshots() {
    return held.keySet().stream().mapToLong(Long::longValue).toArray();
  }

  public synchronized long snapshotCount() {
    return held.values().stream().mapToLong(Integer::longValue).sum();
  }
}
