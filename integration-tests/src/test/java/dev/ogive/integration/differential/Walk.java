package dev.ogive.integration.differential;

import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.rocksdb.RocksIterator;

/** Three cursors in step. */
final class Walk implements AutoCloseable {
  private final KeyRange range;
  private final byte[] lower;
  private final byte[] upper;
  private final Cursor cursor;
  private final NavigableMap<byte[], byte[]> map;
  private final RocksIterator rocks;
  private Iterator<Map.Entry<byte[], byte[]>> entries;

  /** A walk that {@code outlivesWrites} copies its part of the map. */
  Walk(View view, KeyRange range, boolean outlivesWrites) {
    this.range = range;
    lower = range.lowerBound();
    upper = range.upperBound();
    NavigableMap<byte[], byte[]> part =
        upper == null
            ? view.map().tailMap(lower, true)
            : view.map().subMap(lower, true, before(upper, lower) ? lower : upper, false);
    part = outlivesWrites ? new TreeMap<>(part) : part;
    map = range.isReversed() ? part.descendingMap() : part;
    entries = map.entrySet().iterator();
    cursor = view.store().scan(range);
    rocks = view.rocks().newIterator(view.handle(), view.options());
    startRocks();
  }

  private static boolean before(byte[] a, byte[] b) {
    return Arrays.compareUnsigned(a, b) < 0;
  }

  private void startRocks() {
    if (!range.isReversed()) {
      rocks.seek(lower);
    } else if (upper == null) {
      rocks.seekToLast();
    } else {
      rocks.seekForPrev(upper);
      if (rocks.isValid() && Arrays.equals(rocks.key(), upper)) {
        rocks.prev();
      }
    }
  }

  private boolean inRange(byte[] key) {
    return !before(key, lower) && (upper == null || before(key, upper));
  }

  void seek(byte[] key) {
    cursor.seek(key);
    byte[] first = map.ceilingKey(key);
    entries =
        (first == null ? Map.<byte[], byte[]>of() : map.tailMap(first, true)).entrySet().iterator();
    if (range.isReversed() ? upper != null && !before(key, upper) : before(key, lower)) {
      startRocks();
    } else if (range.isReversed()) {
      rocks.seekForPrev(key);
    } else {
      rocks.seek(key);
    }
  }

  void step(int count) {
    for (int i = 0; i < count; i++) {
      Map.Entry<byte[], byte[]> entry = entries.hasNext() ? entries.next() : null;
      byte[] key = entry == null ? null : entry.getKey();
      byte[] ofRocks = rocks.isValid() ? rocks.key() : null;
      View.agree(
          range.isReversed() ? "a reversed scan" : "a scan",
          key,
          cursor.next() ? cursor.key() : null,
          key,
          ofRocks != null && inRange(ofRocks) ? ofRocks : null);
      if (entry == null) {
        return;
      }
      View.agree("a scan's value", key, cursor.value(), entry.getValue(), rocks.value());
      if (range.isReversed()) {
        rocks.prev();
      } else {
        rocks.next();
      }
    }
  }

  @Override
  public void close() {
    cursor.close();
    rocks.close();
  }
}
