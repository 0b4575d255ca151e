package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import java.util.Arrays;

/**
 * A filter's words, in arrays of 64 KiB. G1 gives whole regions to an array of half a region or
 * more, so one array would take up to twice its size.
 */
public final class ChunkedWords {
  private static final int CHUNK_BITS = 13;
  private static final int CHUNK_WORDS = 1 << CHUNK_BITS;

  private final long[][] chunks;
  private final int length;

  ChunkedWords(int length) {
    this.length = length;
    chunks = new long[chunkCount(length)][];
    Arrays.setAll(chunks, i -> new long[Math.min(CHUNK_WORDS, length - i * CHUNK_WORDS)]);
  }

  public static ChunkedWords copyOf(long[] words) {
    ChunkedWords copy = new ChunkedWords(words.length);
    for (int i = 0; i < copy.chunks.length; i++) {
      System.arraycopy(words, i * CHUNK_WORDS, copy.chunks[i], 0, copy.chunks[i].length);
    }
    return copy;
  }

  private static int chunkCount(int length) {
    return (length + CHUNK_WORDS - 1) >>> CHUNK_BITS;
  }

  public int length() {
    return length;
  }

  public long get(int word) {
    return chunkOf(word)[indexOf(word)];
  }

  int bit(int bit) {
    return (int) (get(bit >>> 6) >>> bit) & 1;
  }

  long[] chunkOf(int word) {
    return chunks[word >>> CHUNK_BITS];
  }

  static int indexOf(int word) {
    return word & (CHUNK_WORDS - 1);
  }

  static long memoryBytes(int length) {
    int chunks = chunkCount(length);
    return HeapSize.ofObject(8)
        + HeapSize.ofArray(chunks, Integer.BYTES)
        + chunks * HeapSize.ofArray(0, Long.BYTES)
        + (long) length * Long.BYTES;
  }

  /** Writes the words without their count. */
  public void write(ByteSink sink) {
    for (long[] chunk : chunks) {
      for (long word : chunk) {
        sink.putLong(word);
      }
    }
  }

  static ChunkedWords read(ByteSource source, int length) {
    ChunkedWords words = new ChunkedWords(length);
    for (long[] chunk : words.chunks) {
      for (int i = 0; i < chunk.length; i++) {
        chunk[i] = source.getLong();
      }
    }
    return words;
  }

  void writeCounted(ByteSink sink) {
    sink.putVarint(length);
    write(sink);
  }

  static ChunkedWords readCounted(ByteSource source) {
    return read(source, source.getCount(Long.BYTES));
  }
}
