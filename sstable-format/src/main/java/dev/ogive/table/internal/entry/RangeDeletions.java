package dev.ogive.table.internal.entry;

import dev.ogive.table.internal.bytes.HeapSize;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the newest range tombstone over a key. It is an interval tree laid over the sorted array,
 * so it stays linear in size however the ranges nest. Immutable.
 */
public final class RangeDeletions {
  public static final Comparator<RangeTombstone> BY_START =
      (a, b) -> Arrays.compareUnsigned(a.from(), b.from());
  public static final RangeDeletions NONE = new RangeDeletions(List.of());

  private final RangeTombstone[] tombstones;

  /** For the subtree rooted at each index: its highest end and its highest sequence. */
  private final byte[][] highestEnds;

  private final long[] highestSequences;

  private RangeDeletions(Collection<RangeTombstone> all) {
    tombstones = all.toArray(new RangeTombstone[0]);
    Arrays.sort(tombstones, BY_START);
    highestEnds = new byte[tombstones.length][];
    highestSequences = new long[tombstones.length];
    if (tombstones.length > 0) {
      summarize(0, tombstones.length);
    }
  }

  public static RangeDeletions of(Collection<RangeTombstone> tombstones) {
    return tombstones.isEmpty() ? NONE : new RangeDeletions(tombstones);
  }

  private int summarize(int from, int to) {
    int root = (from + to) >>> 1;
    highestEnds[root] = tombstones[root].to();
    highestSequences[root] = tombstones[root].sequence();
    if (from < root) {
      absorb(root, summarize(from, root));
    }
    if (root + 1 < to) {
      absorb(root, summarize(root + 1, to));
    }
    return root;
  }

  private void absorb(int root, int child) {
    if (Arrays.compareUnsigned(highestEnds[child], highestEnds[root]) > 0) {
      highestEnds[root] = highestEnds[child];
    }
    highestSequences[root] = Math.max(highestSequences[root], highestSequences[child]);
  }

  public boolean isEmpty() {
    return tombstones.length == 0;
  }

  /** The tombstones in order of their starts. */
  public List<RangeTombstone> all() {
    return List.of(tombstones);
  }

  /** The sequence below which the look-up sees its key's versions as deleted, or 0. */
  public long deletedBelow(Lookup lookup) {
    byte[] key = lookup.key();
    RangeTombstone newest = isEmpty() ? null : newestOver(key, key.length, lookup.snapshot());
    if (newest == null) {
      return 0;
    }
    LookupTrace trace = lookup.trace();
    if (trace != null) {
      trace.metRangeDeletion(newest);
    }
    return newest.sequence();
  }

  /** The newest tombstone at or before {@code snapshot} that covers the key. */
  public @Nullable RangeTombstone newestOver(byte[] key, int keyLength, long snapshot) {
    return search(0, tombstones.length, key, keyLength, snapshot, null);
  }

  private @Nullable RangeTombstone search(
      int from, int to, byte[] key, int length, long snapshot, @Nullable RangeTombstone found) {
    RangeTombstone best = found;
    for (int end = to, root; from < end; end = root) {
      root = (from + end) >>> 1;
      // A tombstone in a file that RocksDB has ingested can have the sequence number 0.
      long bestSequence = best == null ? -1 : best.sequence();
      if (highestSequences[root] <= bestSequence || !isAfter(highestEnds[root], key, length)) {
        break;
      }
      RangeTombstone tombstone = tombstones[root];
      if (!isAfter(tombstone.from(), key, length)) {
        if (tombstone.sequence() > bestSequence
            && tombstone.sequence() <= snapshot
            && isAfter(tombstone.to(), key, length)) {
          best = tombstone;
        }
        best = search(root + 1, end, key, length, snapshot, best);
      }
    }
    return best;
  }

  /** What the tombstones and the tree over them hold on the heap. */
  public long memoryBytes() {
    long bytes =
        2 * HeapSize.ofArray(tombstones.length, Integer.BYTES)
            + HeapSize.ofArray(tombstones.length, Long.BYTES);
    for (RangeTombstone tombstone : tombstones) {
      bytes +=
          HeapSize.ofObject(2 * Integer.BYTES + Long.BYTES)
              + HeapSize.ofArray(tombstone.from().length, 1)
              + HeapSize.ofArray(tombstone.to().length, 1);
    }
    return bytes;
  }

  private static boolean isAfter(byte[] bound, byte[] key, int length) {
    return Arrays.compareUnsigned(bound, 0, bound.length, key, 0, length) > 0;
  }
}
