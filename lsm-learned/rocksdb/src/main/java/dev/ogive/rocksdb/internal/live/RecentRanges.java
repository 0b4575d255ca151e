package dev.ogive.rocksdb.internal.live;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;

/** The range deletions that may be in a family's memtables. Readers take no lock. */
final class RecentRanges {
  /**
   * Every look-up checks all ranges, so past this many two neighbours are joined into one. The
   * wider range only sends more look-ups to RocksDB.
   */
  private static final int MAX_RANGES = 32;

  private volatile RangeTombstone[] ranges = {};

  boolean mayCover(byte[] key) {
    for (RangeTombstone range : ranges) {
      if (Arrays.compareUnsigned(range.from(), key) <= 0
          && Arrays.compareUnsigned(key, range.to()) < 0) {
        return true;
      }
    }
    return false;
  }

  /** The arrays are not copied, so the caller must not change them. */
  synchronized void add(byte[] from, byte[] to, long sequence) {
    RangeTombstone[] grown = Arrays.copyOf(ranges, ranges.length + 1);
    grown[grown.length - 1] = new RangeTombstone(from, to, sequence);
    ranges = grown.length > MAX_RANGES ? joinClosest(grown) : grown;
  }

  /** Joins the two neighbours whose starts share the longest prefix. */
  private static RangeTombstone[] joinClosest(RangeTombstone[] all) {
    Arrays.sort(all, Comparator.comparing(RangeTombstone::from, Arrays::compareUnsigned));
    int best = 0;
    int bestShared = -1;
    for (int i = 0; i + 1 < all.length; i++) {
      byte[] low = all[i].from();
      byte[] high = all[i + 1].from();
      int shared = Bytes.commonPrefix(low, 0, low.length, high, 0, high.length);
      if (shared > bestShared) {
        best = i;
        bestShared = shared;
      }
    }
    RangeTombstone first = all[best];
    RangeTombstone second = all[best + 1];
    byte[] to = Arrays.compareUnsigned(first.to(), second.to()) > 0 ? first.to() : second.to();
    all[best] = new RangeTombstone(first.from(), to, Math.max(first.sequence(), second.sequence()));
    all[best + 1] = all[all.length - 1];
    return Arrays.copyOf(all, all.length - 1);
  }

  synchronized void forgetThrough(long sequence) {
    ranges =
        Stream.of(ranges)
            .filter(range -> range.sequence() > sequence)
            .toArray(RangeTombstone[]::new);
  }

  boolean isEmpty() {
    return ranges.length == 0;
  }
}
