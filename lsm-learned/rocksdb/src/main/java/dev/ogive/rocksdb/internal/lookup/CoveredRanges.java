package dev.ogive.rocksdb.internal.lookup;

import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One file's range tombstones, cut into ranges that do not overlap. Immutable. */
final class CoveredRanges {
  static final long NOT_COVERED = -1;

  private final byte[][] starts;
  private final long[] newestSequences;

  CoveredRanges(List<RangeTombstone> tombstones) {
    TreeMap<byte[], List<RangeTombstone>> startingAt = new TreeMap<>(Arrays::compareUnsigned);
    for (RangeTombstone tombstone : tombstones) {
      startingAt.computeIfAbsent(tombstone.from(), key -> new ArrayList<>()).add(tombstone);
      startingAt.computeIfAbsent(tombstone.to(), key -> new ArrayList<>());
    }
    starts = startingAt.keySet().toArray(new byte[0][]);
    newestSequences = new long[starts.length];

    PriorityQueue<RangeTombstone> open =
        new PriorityQueue<>(Comparator.comparingLong(RangeTombstone::sequence).reversed());
    int range = 0;
    for (Map.Entry<byte[], List<RangeTombstone>> start : startingAt.entrySet()) {
      open.addAll(start.getValue());
      while (!open.isEmpty() && Arrays.compareUnsigned(open.element().to(), start.getKey()) <= 0) {
        open.remove();
      }
      newestSequences[range++] = open.isEmpty() ? NOT_COVERED : open.element().sequence();
    }
  }

  /** The sequence number of the newest tombstone over the key, or {@link #NOT_COVERED}. */
  long newestOver(byte[] key) {
    if (starts.length == 0) {
      return NOT_COVERED;
    }
    int found = Arrays.binarySearch(starts, key, Arrays::compareUnsigned);
    int range = found >= 0 ? found : -found - 2;
    return range < 0 ? NOT_COVERED : newestSequences[range];
  }

  long memoryBytes() {
    return HeapSize.ofArray(starts.length, Integer.BYTES)
        + HeapSize.ofArray(starts.length, Long.BYTES)
        + Stream.of(starts).mapToLong(start -> HeapSize.ofArray(start.length, 1)).sum();
  }
}
