package dev.ogive.kafka.internal.stores;

import static java.util.Objects.requireNonNull;

import dev.ogive.kafka.internal.state.EntryWalk;
import dev.ogive.kafka.internal.state.KeySpace;
import dev.ogive.kafka.internal.state.TaskState;
import dev.ogive.kafka.internal.state.WriteSink;
import dev.ogive.table.KeyRange;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.internals.metrics.StreamsMetricsImpl;
import org.apache.kafka.streams.processor.internals.metrics.TaskMetrics;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a window or session store, with one key space for each span of time. A span that
 * has expired is dropped whole, which frees its disk at once. Guarded by the state's monitor.
 */
final class Segments {
  private static final String ENTRIES = "entries-";
  private static final String INDEX = "index-";
  private static final byte[] NO_VALUE = {};

  private final TaskState state;
  private final TimedKeys keys;
  private final Retention retention;
  private final long segmentMs;
  private final Runnable onDropped;
  private final NavigableMap<Long, Segment> live = new TreeMap<>();

  /** The latest time written since the store was opened, as in Kafka's stores. */
  private volatile long streamTime = -1;

  private record Segment(KeySpace entries, @Nullable KeySpace index) {}

  Segments(TaskState state, TimedKeys keys, Retention retention, StateStoreContext context) {
    this.state = state;
    this.keys = keys;
    this.retention = retention;
    segmentMs = retention.segmentMs();
    onDropped = droppedRecordsCounter(context);
    for (String name : state.spaceNames()) {
      segment(Long.parseLong(name.substring(name.indexOf('-') + 1)));
    }
  }

  private static Runnable droppedRecordsCounter(StateStoreContext context) {
    if (context.metrics() instanceof StreamsMetricsImpl metrics) {
      String thread = Thread.currentThread().getName();
      return TaskMetrics.droppedRecordsSensor(thread, context.taskId().toString(), metrics)::record;
    }
    return () -> {};
  }

  private Segment segment(long id) {
    Segment segment = live.get(id);
    if (segment == null) {
      segment =
          new Segment(
              state.space(ENTRIES + id), retention.isIndexed() ? state.space(INDEX + id) : null);
      live.put(id, segment);
    }
    return segment;
  }

  /** The earliest time that has not expired. */
  long retainedFrom() {
    return streamTime - retention.periodMs() + 1;
  }

  /** Writes an entry, unless its segment has expired. A null value deletes it. */
  void put(byte[] key, byte @Nullable [] value) {
    synchronized (state) {
      state.checkOpen();
      long time = keys.time(key);
      if (time / segmentMs < firstLiveId()) {
        onDropped.run();
        return;
      }
      advanceTo(time);
      write(segment(time / segmentMs), key, value, state);
    }
  }

  /**
   * Deletes an entry. As in Kafka's stores, this advances the latest time but drops no segment and
   * counts no expired record.
   */
  void remove(byte[] key) {
    synchronized (state) {
      state.checkOpen();
      long time = keys.time(key);
      Segment segment = live.get(time / segmentMs);
      if (segment != null) {
        write(segment, key, null, state);
      }
      streamTime = Math.max(streamTime, time);
    }
  }

  void restore(Collection<ConsumerRecord<byte[], byte[]>> records) {
    synchronized (state) {
      state.checkOpen();
      advanceTo(records.stream().mapToLong(record -> keys.time(record.key())).max().orElse(-1));
      state.restore(
          records,
          (record, writes) -> {
            long id = keys.time(record.key()) / segmentMs;
            if (id >= firstLiveId()) {
              write(segment(id), record.key(), record.value(), writes);
            }
          });
    }
  }

  private void write(Segment segment, byte[] key, byte @Nullable [] value, WriteSink writes) {
    // The index is written first. Its key is longer, so it is the one that a limit refuses, and
    // an index entry without a value is harmless.
    if (segment.index != null) {
      writes.put(
          segment.index,
          keys.indexed(key, retention.indexStepMs()),
          value == null ? null : NO_VALUE);
    }
    writes.put(segment.entries, key, value);
  }

  private long firstLiveId() {
    return (streamTime - retention.periodMs()) / segmentMs;
  }

  private void advanceTo(long time) {
    streamTime = Math.max(streamTime, time);
    while (!live.isEmpty() && live.firstKey() < firstLiveId()) {
      Segment segment = live.pollFirstEntry().getValue();
      state.expire(segment.entries);
      if (segment.index != null) {
        state.expire(segment.index);
      }
    }
  }

  byte @Nullable [] get(byte[] key, long retainedFrom, boolean committedOnly) {
    synchronized (state) {
      state.checkOpen();
      long time = keys.time(key);
      Segment segment = time < retainedFrom ? null : live.get(time / segmentMs);
      return segment == null ? null : state.get(segment.entries, key, committedOnly);
    }
  }

  /** Walks the selected entries by segment, then by key. */
  EntryWalk byKey(Selection selection, boolean committedOnly) {
    return select(
        selection,
        (segment, earliest, latest) -> {
          KeyRange range = keys.cover(selection.keyFrom(), selection.keyTo(), earliest, latest);
          return state.scan(segment.entries, selection.directed(range), committedOnly);
        });
  }

  /** Walks the selected entries by time if there is an index, and by key if not. */
  EntryWalk byTime(Selection selection, boolean committedOnly) {
    if (!retention.isIndexed()) {
      return byKey(selection, committedOnly);
    }
    return select(
        selection,
        (segment, earliest, latest) -> {
          KeyRange range = TimedKeys.coverIndexed(earliest, latest, retention.indexStepMs());
          return new IndexedEntries(
              state.scan(requireNonNull(segment.index), selection.directed(range), committedOnly),
              keys,
              key ->
                  selection.matches(keys, key)
                      ? state.get(segment.entries, key, committedOnly)
                      : null);
        });
  }

  private interface SegmentScan {
    EntryWalk open(Segment segment, long earliest, long latest);
  }

  private EntryWalk select(Selection selection, SegmentScan scan) {
    long earliest = Math.max(0, selection.earliest());
    long latest = selection.latest();
    Deque<EntryWalk> parts = new ArrayDeque<>();
    EntryWalk selected = new FilteredEntries(parts, key -> selection.matches(keys, key));
    synchronized (state) {
      state.checkOpen();
      if (earliest > latest || selection.hasReversedKeys()) {
        return selected;
      }
      var touched = live.subMap(earliest / segmentMs, true, latest / segmentMs, true);
      try {
        for (var entry : (selection.forward() ? touched : touched.descendingMap()).entrySet()) {
          // The segment's own end keeps a session's range clear of most longer keys.
          long start = entry.getKey() * segmentMs;
          parts.add(
              scan.open(
                  entry.getValue(), earliest, start + Math.min(latest - start, segmentMs - 1)));
        }
      } catch (RuntimeException e) {
        selected.close();
        throw e;
      }
    }
    return selected;
  }
}
