package dev.ogive.rocksdb.internal.sidecar;

import dev.ogive.rocksdb.internal.table.BlockHandle;
import dev.ogive.rocksdb.internal.table.DataBlock;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.filter.KeyFilter;
import dev.ogive.table.internal.filter.train.FilterTrainer;
import dev.ogive.table.internal.model.FenceIndex;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * A learned index and filter over one of RocksDB's tables. The filter rules out most absent keys.
 * The model predicts an entry of the translation table, the entries' first keys settle it, and the
 * entry gives the block that holds the key's newest version. Immutable.
 */
public final class Sidecar {
  /** The size given for a block that is too large, or too far into the file, for an entry. */
  public static final int OVERSIZED = (1 << 24) - 1;

  private static final int OFFSET_SHIFT = 24;
  private static final long MAX_OFFSET = -1L >>> OFFSET_SHIFT;

  private final long keys;
  private final FenceIndex firstKeys;
  private final long[] positions;
  private final KeyFilter filter;

  private Sidecar(long keys, FenceIndex firstKeys, long[] positions, KeyFilter filter) {
    this.keys = keys;
    this.firstKeys = firstKeys;
    this.positions = positions;
    this.filter = filter;
  }

  /** Trains in memory. The filter learns from {@code nonKeys}: look-ups that missed, if any. */
  public static Sidecar train(RocksTable table, FilterOptions options, List<byte[]> nonKeys) {
    return parse(trainAndEncode(table, options, nonKeys, () -> false));
  }

  /**
   * Reads the whole table, and returns what {@link #parse} takes.
   *
   * @throws CancellationException soon after {@code cancelled} turns true
   */
  public static byte[] trainAndEncode(
      RocksTable table, FilterOptions options, List<byte[]> nonKeys, BooleanSupplier cancelled) {
    table.checkBytewise();
    SidecarTrainer trainer = new SidecarTrainer(new FilterTrainer(options, nonKeys));
    for (DataBlock block : table.dataBlocks()) {
      if (cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
      table.visit(block, entries -> trainer.addBlock(block.handle(), entries));
    }
    return trainer.finish();
  }

  static long position(BlockHandle block) {
    return block.offset() > MAX_OFFSET
        ? OVERSIZED
        : block.offset() << OFFSET_SHIFT | Math.min(block.bytes(), OVERSIZED);
  }

  public static Sidecar parse(byte[] encoded) {
    ByteSource source = new ByteSource(encoded);
    long keys = source.getVarint();
    FenceIndex firstKeys = FenceIndex.read(source);
    long[] positions = new long[source.getCount(Long.BYTES)];
    MalformedException.check(positions.length == firstKeys.size(), "its blocks are miscounted");
    Arrays.setAll(positions, block -> source.getLong());
    return new Sidecar(keys, firstKeys, positions, KeyFilter.read(source.getSized()));
  }

  /** The number of distinct keys. */
  public long keys() {
    return keys;
  }

  public KeyFilter filter() {
    return filter;
  }

  /** The entries of the translation table: the blocks in which at least one key begins. */
  public int blocks() {
    return positions.length;
  }

  /** The only entry whose block can hold the key's newest version, or -1. */
  public int blockOf(byte[] key) {
    return firstKeys.floor(key);
  }

  public long blockOffset(int block) {
    return positions[block] >>> OFFSET_SHIFT;
  }

  /** The block's size without its trailer, or {@link #OVERSIZED}. */
  public int blockBytes(int block) {
    return (int) positions[block] & OVERSIZED;
  }

  /** What the model and the translation table hold on the heap. */
  public long indexBytes() {
    return firstKeys.memoryBytes() + HeapSize.ofArray(positions.length, Long.BYTES);
  }

  public long filterBytes() {
    return filter.memoryBytes();
  }
}
