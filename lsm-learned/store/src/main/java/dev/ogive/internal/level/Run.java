package dev.ogive.internal.level;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.entry.LookupTrace;
import dev.ogive.table.internal.entry.RangeDeletions;
import java.util.Arrays;
import java.util.List;

/** One or more tables in key order that do not overlap: a level, or one table of level 0. */
public final class Run {
  private final LiveTable[] tables;
  private final RangeDeletions rangeDeletions;

  /** Each table's start and end in turn. */
  private final byte[][] bounds;

  /** The heads of the bounds after their common prefix, ordered as signed numbers. */
  private final long[] heads;

  private final int prefixLength;
  private final long prefixHead;

  public Run(List<LiveTable> sorted) {
    tables = sorted.toArray(new LiveTable[0]);
    rangeDeletions =
        RangeDeletions.of(
            sorted.stream().flatMap(table -> table.rangeTombstones().stream()).toList());
    bounds = new byte[2 * tables.length][];
    for (int i = 0; i < tables.length; i++) {
      bounds[2 * i] = tables[i].span().from();
      bounds[2 * i + 1] = tables[i].span().to();
    }
    byte[] first = bounds[0];
    byte[] last = bounds[bounds.length - 1];
    prefixLength = Bytes.commonPrefix(first, 0, first.length, last, 0, last.length);
    prefixHead = Bytes.head(first, 0, prefixLength);
    heads = Arrays.stream(bounds).mapToLong(this::head).toArray();
  }

  private long head(byte[] key) {
    return Bytes.head(key, prefixLength, key.length) ^ Long.MIN_VALUE;
  }

  /** How many bounds are at or before the key. If that is odd, table {@code n / 2} spans it. */
  public int boundsUpTo(byte[] key) {
    if (prefixLength > 0 && !hasPrefix(key)) {
      return Arrays.compareUnsigned(key, bounds[0]) < 0 ? 0 : bounds.length;
    }
    long head = head(key);
    int low = 0;
    for (int left = heads.length; left > 1; left -= left >>> 1) {
      int middle = low + (left >>> 1);
      low = heads[middle] < head ? middle : low;
    }
    low += heads[low] < head ? 1 : 0;
    return low < heads.length && heads[low] == head ? boundsUpTo(key, head, low) : low;
  }

  private int boundsUpTo(byte[] key, long head, int firstTie) {
    int low = firstTie;
    int high = heads.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (heads[middle] == head && Arrays.compareUnsigned(bounds[middle], key) <= 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private boolean hasPrefix(byte[] key) {
    if (key.length < prefixLength) {
      return false;
    }
    if (prefixLength <= Long.BYTES) {
      long difference = Bytes.head(key, 0, key.length) ^ prefixHead;
      return difference >>> (Long.SIZE - Byte.SIZE * prefixLength) == 0;
    }
    return Arrays.equals(key, 0, prefixLength, bounds[0], 0, prefixLength);
  }

  /** Returns whether this run answers the look-up, with a version or with a range deletion. */
  public boolean get(Lookup lookup) {
    int place = boundsUpTo(lookup.key());
    if ((place & 1) == 0) {
      return false;
    }
    LiveTable table = tables[place >>> 1];
    LookupTrace trace = lookup.trace();
    if (trace != null) {
      trace.askedTable(table.path());
    }
    long deletedBelow = rangeDeletions.deletedBelow(lookup);
    return table.get(lookup, deletedBelow) || deletedBelow > 0;
  }

  public int size() {
    return tables.length;
  }

  public LiveTable table(int index) {
    return tables[index];
  }

  public RangeDeletions rangeDeletions() {
    return rangeDeletions;
  }

  public List<LiveTable> overlapping(Span span) {
    int from = boundsUpTo(span.from()) / 2;
    int to = from;
    while (to < tables.length && tables[to].span().overlaps(span)) {
      to++;
    }
    return List.of(Arrays.copyOfRange(tables, from, to));
  }
}
