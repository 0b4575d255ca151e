package dev.ogive.table.internal.point;

import static dev.ogive.table.internal.point.CellTable.BITS_FOR_CELLS;
import static dev.ogive.table.internal.point.CellTable.BUCKET_WORDS;
import static dev.ogive.table.internal.point.CellTable.IN_NEXT_LEVEL;
import static dev.ogive.table.internal.point.CellTable.PILOTS;

import dev.ogive.table.internal.bytes.ByteSink;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** Writes a {@link CellTable}. A key that finds room in no level is left to the model. */
final class CellTableWriter {
  /** What a bucket holds of the widest cells. */
  private static final int MIN_CELLS = BITS_FOR_CELLS / PointIndex.MAX_OFFSET_BITS;

  /** Narrower cells would only be more than a bucket's keys can use. */
  static final int MIN_CELL_BITS = 16;

  /**
   * The mean number of keys for a bucket of MIN_CELLS cells, of one more, and so on. Each leaves
   * about 11 in the bucket, which keeps the table under 6 bytes a key.
   */
  private static final double[] KEYS_PER_BUCKET = {11.7, 11.4, 11.2};

  private static final int FEW_KEYS = 64;

  private final long[] hashes;
  private final IntToLongFunction cellOfKey;
  private final int cellBits;
  private final int cells;
  private final long[] words = new long[BUCKET_WORDS];
  private final int[] groupsBySize = new int[PILOTS];

  /** Overwrites {@code hashes}. */
  CellTableWriter(long[] hashes, IntToLongFunction cellOfKey, int cellBits) {
    this.hashes = hashes;
    this.cellOfKey = cellOfKey;
    this.cellBits = cellBits;
    cells = BITS_FOR_CELLS / cellBits;
  }

  void write(int keyCount, ByteSink out) {
    int[] keys = IntStream.range(0, keyCount).toArray();
    for (int level = 0; level < CellTable.MAX_LEVELS; level++) {
      int offered = keys.length;
      keys = writeLevel(keys, out);
      // If most of many keys are left, they share hashes, and no level can separate them.
      if (keys.length == 0 || keys.length > Math.max(FEW_KEYS, offered / 2)) {
        return;
      }
      for (int key : keys) {
        hashes[key] = CellTable.nextHash(hashes[key]);
      }
    }
  }

  /** Returns the keys that it had no room for. */
  private int[] writeLevel(int[] keys, ByteSink out) {
    double load = KEYS_PER_BUCKET[Math.min(cells - MIN_CELLS, KEYS_PER_BUCKET.length - 1)];
    int buckets = (int) (keys.length / load) + 1;
    int[] starts = new int[buckets * PILOTS + 2];
    for (int key : keys) {
      starts[groupOf(key, buckets) + 2]++;
    }
    for (int i = 1; i < starts.length; i++) {
      starts[i] += starts[i - 1];
    }
    int[] grouped = new int[keys.length];
    for (int key : keys) {
      grouped[starts[groupOf(key, buckets) + 1]++] = key;
    }
    IntStream.Builder left = IntStream.builder();
    out.putVarint(buckets);
    for (int bucket = 0; bucket < buckets; bucket++) {
      fillBucket(grouped, starts, bucket * PILOTS, left);
      for (long word : words) {
        out.putLong(word);
      }
    }
    return left.build().toArray();
  }

  private int groupOf(int key, int buckets) {
    return CellTable.bucketOf(hashes[key], buckets) * PILOTS + CellTable.groupOf(hashes[key]);
  }

  /** Places the largest groups first, while there is most room. */
  private void fillBucket(int[] keys, int[] starts, int firstGroup, IntStream.Builder left) {
    for (int group = 0; group < PILOTS; group++) {
      int size = starts[firstGroup + group + 1] - starts[firstGroup + group];
      groupsBySize[group] = Math.min(size, cells + 1) * PILOTS + group;
    }
    Arrays.sort(groupsBySize);
    Arrays.fill(words, 0);
    int taken = 0;
    for (int rank = PILOTS - 1; rank >= 0; rank--) {
      int group = groupsBySize[rank] % PILOTS;
      int from = starts[firstGroup + group];
      int to = starts[firstGroup + group + 1];
      int pilot = pilotFor(keys, from, to, taken);
      words[group < PILOTS / 2 ? 0 : BUCKET_WORDS - 1] |= (long) pilot << (Byte.SIZE * group);
      for (int i = from; i < to; i++) {
        if (pilot == IN_NEXT_LEVEL) {
          left.add(keys[i]);
        } else {
          int cell = CellTable.cellOf(hashes[keys[i]], pilot, cells);
          taken |= 1 << cell;
          put(CellTable.FIRST_CELL_BIT + cell * cellBits, cellOfKey.applyAsLong(keys[i]));
        }
      }
    }
  }

  /** The first pilot that gives each of these keys a free cell. */
  private int pilotFor(int[] keys, int from, int to, int taken) {
    int wanted = Integer.bitCount(taken) + to - from;
    for (int pilot = 0; pilot < IN_NEXT_LEVEL && wanted <= cells; pilot++) {
      int after = taken;
      for (int i = from; i < to; i++) {
        after |= 1 << CellTable.cellOf(hashes[keys[i]], pilot, cells);
      }
      if (Integer.bitCount(after) == wanted) {
        return pilot;
      }
    }
    return IN_NEXT_LEVEL;
  }

  private void put(int bit, long cell) {
    words[bit / Long.SIZE] |= cell << bit;
    if (bit % Long.SIZE + cellBits > Long.SIZE) {
      words[bit / Long.SIZE + 1] |= cell >>> -bit;
    }
  }
}
