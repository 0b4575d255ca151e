package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;

/**
 * A homogeneous ribbon filter (Dillinger and Walzer, 2021). A hash picks a window of 64 slots and
 * some slots in it. The key passes if, in every column of bits, those slots have even parity.
 *
 * <p>A block of 64 slots is one word for each column. Blocks from {@code narrowBlocks} on have one
 * column more, which gives rates between the powers of two.
 */
public final class Ribbon implements HashFilter {
  static final int KIND = 3;
  private static final int MAX_COLUMNS = 32;
  private static final int MAX_BLOCKS = 1 << 24;

  private final int columns;
  private final int blocks;
  private final int narrowBlocks;
  private final ChunkedWords words;

  public Ribbon(int columns, int blocks, int narrowBlocks, ChunkedWords words) {
    this.columns = columns;
    this.blocks = blocks;
    this.narrowBlocks = narrowBlocks;
    this.words = words;
  }

  /** The first slot of a hash's window, which never starts in the last block. */
  public static int firstSlot(long hash, int blocks) {
    return (int) (((hash >>> 32) * (blocks - 1) * Long.SIZE) >>> 32);
  }

  /** The slots that a hash picks in its window. The first is always among them. */
  public static long pattern(long hash) {
    long mixed = (hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 29)) | 1;
  }

  public static int firstWord(int block, int columns, int narrowBlocks) {
    return block * columns + Math.max(0, block - narrowBlocks);
  }

  @Override
  public boolean mayContain(long hash) {
    int slot = firstSlot(hash, blocks);
    int block = slot >>> 6;
    int word = firstWord(block, columns, narrowBlocks);
    int width = firstWord(block + 1, columns, narrowBlocks) - word;
    long pattern = pattern(hash);
    long inBlock = pattern << slot;
    long inNextBlock = (pattern >>> 1) >>> ~slot;
    int odd = 0;
    for (int i = word; i < word + width; i++) {
      odd |= Long.bitCount((words.get(i) & inBlock) ^ (words.get(i + width) & inNextBlock));
    }
    return (odd & 1) == 0;
  }

  @Override
  public String name() {
    return "ribbon";
  }

  @Override
  public long memoryBytes() {
    return memoryBytes(words.length());
  }

  public static long memoryBytes(int words) {
    return HeapSize.ofObject(16) + ChunkedWords.memoryBytes(words);
  }

  @Override
  public void write(ByteSink sink) {
    sink.putByte(KIND);
    sink.putByte(columns);
    sink.putInt(blocks);
    sink.putInt(narrowBlocks);
    words.writeCounted(sink);
  }

  static Ribbon read(ByteSource source) {
    int columns = source.getU8();
    int blocks = source.getInt();
    int narrowBlocks = source.getInt();
    ChunkedWords words = ChunkedWords.readCounted(source);
    MalformedException.check(
        columns <= MAX_COLUMNS
            && blocks >= 2
            && blocks <= MAX_BLOCKS
            && narrowBlocks >= 0
            && narrowBlocks <= blocks
            && words.length() == firstWord(blocks, columns, narrowBlocks),
        "a ribbon filter has no such shape");
    return new Ribbon(columns, blocks, narrowBlocks, words);
  }
}
