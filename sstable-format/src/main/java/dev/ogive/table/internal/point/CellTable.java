package dev.ogive.table.internal.point;

import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * A perfect hash table: it maps each key that it was built for to a number, and stores no keys. A
 * <i>cell</i> holds one such number. A look-up reads one 64-byte <i>bucket</i>:
 *
 * <pre>
 * 4 one-byte pilots | as many cells as fit | 4 more pilots
 * </pre>
 *
 * <p>A key's hash picks a bucket, and one of its eight <i>pilots</i>. A pilot is a seed for mixing
 * the hash into a cell number, and the writer tries seeds until every key of that pilot lands in a
 * free cell. If none works, the pilot says so, and those keys go to a smaller table: the next
 * <i>level</i>.
 *
 * <p>Java cannot align an array, so a bucket usually spans two cache lines. The pilots are at both
 * ends so that reading them fetches both lines at once.
 */
final class CellTable {
  static final int BUCKET_WORDS = 8;
  static final int PILOTS = 8;
  static final int IN_NEXT_LEVEL = 0xFF;
  static final int MAX_LEVELS = 8;
  static final int FIRST_CELL_BIT = 32;
  static final int BITS_FOR_CELLS = 448;

  /** Keeps a chunk below the size that G1 rounds up to whole regions. */
  private static final int CHUNK_SHIFT = 12;

  private static final int CHUNK_BUCKETS = 1 << CHUNK_SHIFT;
  private static final long LOW_HALF = 0xFFFF_FFFFL;

  private final int buckets;
  private final long[][] chunks;
  private final int cellBits;
  private final int cellsPerBucket;
  private final @Nullable CellTable next;

  private CellTable(ByteSource in, int cellBits, int levelsLeft) {
    this.cellBits = cellBits;
    cellsPerBucket = BITS_FOR_CELLS / cellBits;
    buckets = in.getCount(BUCKET_WORDS * Long.BYTES);
    MalformedException.check(buckets > 0, "a level has no buckets");
    chunks = new long[(buckets - 1) / CHUNK_BUCKETS + 1][];
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      long[] words =
          new long[BUCKET_WORDS * Math.min(CHUNK_BUCKETS, buckets - chunk * CHUNK_BUCKETS)];
      for (int word = 0; word < words.length; word++) {
        words[word] = in.getLong();
      }
      chunks[chunk] = words;
    }
    next =
        in.remaining() > 0 && levelsLeft > 1 ? new CellTable(in, cellBits, levelsLeft - 1) : null;
  }

  /** Reads levels to the end of the input. */
  static CellTable read(ByteSource in, int cellBits) {
    return new CellTable(in, cellBits, MAX_LEVELS);
  }

  /** In its low bits, the key's cell; or if it was given none, another key's or zeros. */
  long get(long hash) {
    int bucket = bucketOf(hash, buckets);
    long[] words = chunks[bucket >>> CHUNK_SHIFT];
    int start = BUCKET_WORDS * (bucket & (CHUNK_BUCKETS - 1));
    long last = words[start | (BUCKET_WORDS - 1)];
    long pilots = last ^ ((last ^ words[start]) & LOW_HALF);
    int pilot = (int) (pilots >>> (Byte.SIZE * groupOf(hash))) & 0xFF;
    if (pilot == IN_NEXT_LEVEL) {
      return next == null ? 0 : next.get(nextHash(hash));
    }
    return cellAt(words, start, cellOf(hash, pilot, cellsPerBucket));
  }

  private long cellAt(long[] words, int bucketStart, int cell) {
    int bit = FIRST_CELL_BIT + cellBits * cell;
    long low = words[bucketStart + (bit >>> 6)];
    long high = words[bucketStart + (((bit >>> 6) + 1) & (BUCKET_WORDS - 1))];
    return (low >>> bit) | (high << 1 << ~bit);
  }

  /** How many cells, in all levels, have one of these bits set. */
  long count(long bits) {
    long count = next == null ? 0 : next.count(bits);
    for (long[] words : chunks) {
      for (int start = 0; start < words.length; start += BUCKET_WORDS) {
        for (int cell = 0; cell < cellsPerBucket; cell++) {
          count += (cellAt(words, start, cell) & bits) == 0 ? 0 : 1;
        }
      }
    }
    return count;
  }

  static int bucketOf(long hash, int buckets) {
    return (int) (((hash >>> 32) * buckets) >>> 32);
  }

  /** Which of its bucket's pilots places a key. */
  static int groupOf(long hash) {
    return (int) (hash >>> 32) & (PILOTS - 1);
  }

  static int cellOf(long hash, int pilot, int cells) {
    return (int) ((((hash * (2 * pilot + 1)) & LOW_HALF) * cells) >>> 32);
  }

  /** The hash for the next level, where keys that shared a bucket should not meet again. */
  static long nextHash(long hash) {
    return Long.rotateLeft(hash, 32) * 0x9E37_79B9_7F4A_7C15L;
  }

  long memoryBytes() {
    long bytes = HeapSize.ofObject(20) + HeapSize.ofArray(chunks.length, Integer.BYTES);
    for (long[] words : chunks) {
      bytes += HeapSize.ofArray(words.length, Long.BYTES);
    }
    return bytes + (next == null ? 0 : next.memoryBytes());
  }
}
