package dev.ogive.cli.sort;

import dev.ogive.index.internal.ModelSort;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import java.util.Arrays;
import java.util.BitSet;

/** The newest entries, packed in one array and sorted where they lie. */
final class HeapChunk {
  /** Each record is a key's length, a value's length, the key and the value. */
  static final int HEADER_BYTES = 2 * Integer.BYTES;

  // A sort word is 5 bytes of the key, how many are left (up to 6), and the entry's index.
  private static final int DIGIT_BYTES = 5;
  private static final int LENGTH_BITS = 3;
  private static final int INDEX_BITS = 20;
  private static final int MAX_ENTRIES = 1 << INDEX_BITS;

  private final ByteSink records = new ByteSink();
  private final int capacityBytes;
  private int[] starts = new int[1024];
  private int count;

  HeapChunk(int capacityBytes) {
    this.capacityBytes = capacityBytes;
  }

  /** An empty chunk takes an entry of any size. */
  boolean hasRoomFor(byte[] key, byte[] value) {
    long needed = (long) records.size() + HEADER_BYTES + key.length + value.length;
    return count == 0 || (count < MAX_ENTRIES && needed <= capacityBytes);
  }

  void add(byte[] key, byte[] value) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
    }
    starts[count++] = records.size();
    records.putInt(key.length);
    records.putInt(value.length);
    records.put(key, 0, key.length);
    records.put(value, 0, value.length);
  }

  int sizeBytes() {
    return records.size();
  }

  void clear() {
    count = 0;
    records.truncate(0);
  }

  /** Of the entries with one key, only the last one added is returned. Valid until a change. */
  SortedEntries sorted() {
    long[] words = new long[count];
    Arrays.setAll(words, i -> i);
    BitSet replaced = new BitSet(count);
    sort(words, 0, count, 0, replaced);
    return new SortedEntries() {
      private int position = -1;

      @Override
      public boolean next() {
        position = replaced.nextClearBit(position + 1);
        return position < words.length;
      }

      @Override
      public byte[] key() {
        return Arrays.copyOfRange(
            records.array(), keyStart(words[position]), keyEnd(words[position]));
      }

      @Override
      public byte[] value() {
        int length = Bytes.getInt(records.array(), keyStart(words[position]) - Integer.BYTES);
        int start = keyEnd(words[position]);
        return Arrays.copyOfRange(records.array(), start, start + length);
      }
    };
  }

  /** Sorts keys that agree up to {@code agreed} by their next bytes, and then each tie again. */
  private void sort(long[] words, int from, int to, int agreed, BitSet replaced) {
    int depth = agreed + sharedBytes(words, from, to, agreed);
    for (int i = from; i < to; i++) {
      int start = keyStart(words[i]) + depth;
      int end = keyEnd(words[i]);
      long digit = Bytes.head(records.array(), start, end) >>> (Long.SIZE - 8 * DIGIT_BYTES);
      long rank = digit << LENGTH_BITS | Math.min(end - start, DIGIT_BYTES + 1);
      words[i] = rank << INDEX_BITS | index(words[i]);
    }
    ModelSort.sort(words, from, to);
    int first = from;
    while (first < to) {
      long rank = words[first] >>> INDEX_BITS;
      int end = first + 1;
      while (end < to && words[end] >>> INDEX_BITS == rank) {
        end++;
      }
      if ((rank & ((1 << LENGTH_BITS) - 1)) <= DIGIT_BYTES) {
        replaced.set(first, end - 1);
      } else if (end - first > 1) {
        sort(words, first, end, depth + DIGIT_BYTES, replaced);
      }
      first = end;
    }
  }

  private int sharedBytes(long[] words, int from, int to, int depth) {
    if (from == to) {
      return 0;
    }
    byte[] bytes = records.array();
    int start = keyStart(words[from]) + depth;
    int shared = keyEnd(words[from]) - start;
    for (int i = from + 1; i < to && shared > 0; i++) {
      shared =
          Bytes.commonPrefix(
              bytes, start, start + shared, bytes, keyStart(words[i]) + depth, keyEnd(words[i]));
    }
    return shared;
  }

  private static int index(long word) {
    return (int) word & (MAX_ENTRIES - 1);
  }

  private int keyStart(long word) {
    return starts[index(word)] + HEADER_BYTES;
  }

  private int keyEnd(long word) {
    return keyStart(word) + Bytes.getInt(records.array(), starts[index(word)]);
  }
}
