package dev.ogive.rocksdb.internal.lookup;

import dev.ogive.rocksdb.Fallback;
import dev.ogive.rocksdb.internal.sidecar.Sidecar;
import dev.ogive.rocksdb.internal.table.BlockCursor;
import dev.ogive.rocksdb.internal.table.BlockHandle;
import dev.ogive.rocksdb.internal.table.DataBlockDecoder;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import dev.ogive.table.internal.filter.KeyFilter;
import dev.ogive.table.internal.io.MappedFile;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.io.ReaderGate;
import dev.ogive.table.internal.page.PageCache;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A mapped table with its sidecar. Uncompressed blocks are checked at first touch and then read in
 * place. Compressed ones are checked whenever they enter the cache. Thread-safe, with close.
 */
public final class IndexedTable implements AutoCloseable {
  private final Sidecar sidecar;
  private final KeyFilter filter;
  private final CoveredRanges ranges;
  private final DataBlockDecoder decoder;
  private final long ingestedSequence;
  private final long sidecarFileBytes;
  private final PageCache cache;
  private final long firstCacheId;
  private final ReaderGate gate = new ReaderGate();
  private final MappedFile mapping;

  /** A bit for each block. A race can only lose one, which costs another check. */
  private final int[] readableInPlace;

  private volatile @Nullable String damage;

  /** The file may be closed afterwards. */
  public IndexedTable(
      RocksTable table, ReadableFile file, Sidecar sidecar, long sidecarFileBytes, PageCache cache)
      throws IOException {
    this.sidecar = sidecar;
    this.sidecarFileBytes = sidecarFileBytes;
    this.cache = cache;
    filter = sidecar.filter();
    ranges = new CoveredRanges(table.rangeTombstones());
    decoder = table.decoder();
    ingestedSequence = table.ingestedSequence();
    firstCacheId = cache.reserveIds(sidecar.blocks());
    readableInPlace = new int[sidecar.blocks() / Integer.SIZE + 1];
    mapping = new MappedFile(file, table.fileBytes());
  }

  /**
   * Returns null if this file says nothing of the key. As in RocksDB, a range tombstone over the
   * key ends the search here: only a newer entry of the same file outlives it.
   */
  @Nullable Answer get(byte[] key, long hash) {
    long deletedAt = ranges.newestOver(key);
    int block = filter.mayContain(key, hash) ? sidecar.blockOf(key) : -1;
    Answer answer = block < 0 ? null : search(block, key, deletedAt);
    return answer == null && deletedAt != CoveredRanges.NOT_COVERED ? Answer.ABSENT : answer;
  }

  boolean hasTombstoneOver(byte[] key) {
    return ranges.newestOver(key) != CoveredRanges.NOT_COVERED;
  }

  private @Nullable Answer search(int block, byte[] key, long deletedAt) {
    if (sidecar.blockBytes(block) == Sidecar.OVERSIZED) {
      return Answer.askRocksDb(Fallback.SPECIAL_VALUE);
    }
    int ticket = gate.enter();
    if (ticket < 0) {
      return Answer.askRocksDb(Fallback.NOT_INDEXED_YET);
    }
    try {
      BlockCursor entry = open(block);
      if (!entry.find(key)) {
        return null;
      }
      if (deletedAt > Math.max(entry.sequence(), ingestedSequence)) {
        return Answer.ABSENT;
      }
      return switch (entry.kind()) {
        case VALUE -> Answer.found(entry.value());
        case DELETION, SINGLE_DELETION -> Answer.ABSENT;
        case MERGE_OPERAND -> Answer.askRocksDb(Fallback.MERGE_OPERAND);
        default -> Answer.askRocksDb(Fallback.SPECIAL_VALUE);
      };
    } catch (MalformedException | UnknownFeatureException e) {
      damage = decoder.explain(sidecar.blockOffset(block), e).getMessage();
      return Answer.askRocksDb(Fallback.UNREADABLE_FILE);
    } finally {
      gate.exit(ticket);
    }
  }

  private BlockCursor open(int block) {
    if ((readableInPlace[block / Integer.SIZE] & (1 << block)) != 0) {
      long offset = sidecar.blockOffset(block);
      return BlockCursor.prefetched(
          mapping.region(offset), MappedFile.positionOf(offset), sidecar.blockBytes(block));
    }
    ByteBuffer cached = cache.get(firstCacheId + block);
    return cached == null
        ? new BlockCursor(load(block))
        : BlockCursor.prefetched(cached, 0, cached.limit());
  }

  private ByteBuffer load(int block) {
    long offset = sidecar.blockOffset(block);
    byte[] stored = new byte[sidecar.blockBytes(block) + BlockHandle.TRAILER_BYTES];
    mapping.region(offset).get(MappedFile.positionOf(offset), stored);
    ByteBuffer contents = decoder.decode(stored, offset);
    if (DataBlockDecoder.isUncompressed(stored)) {
      readableInPlace[block / Integer.SIZE] |= 1 << block;
    } else {
      cache.put(firstCacheId + block, contents);
    }
    return contents;
  }

  /** What was wrong with the last block that could not be read, if any. */
  @Nullable String damage() {
    return damage;
  }

  public long indexBytes() {
    return sidecar.indexBytes()
        + ranges.memoryBytes()
        + decoder.memoryBytes()
        + HeapSize.ofArray(readableInPlace.length, Integer.BYTES);
  }

  public long filterBytes() {
    return sidecar.filterBytes();
  }

  public long sidecarFileBytes() {
    return sidecarFileBytes;
  }

  /** Waits for the look-ups that are inside the file. Later ones are sent to RocksDB. */
  @Override
  public void close() {
    gate.closeAndDrain();
    mapping.close();
    cache.remove(firstCacheId, sidecar.blocks());
  }
}
