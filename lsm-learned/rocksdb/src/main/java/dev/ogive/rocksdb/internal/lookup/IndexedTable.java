package dev.ogive.rocksdb.internal.lookup;

import dev.ogive.rocksdb.Fallback;
import dev.ogive.rocksdb.internal.sidecar.Sidecar;
import dev.ogive.rocksdb.internal.table.BlockCursor;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.internal.entry.RangeDeletions;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.filter.KeyFilter;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.io.ReaderGate;
import dev.ogive.table.internal.page.PageCache;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One of RocksDB's tables, open for look-ups through its sidecar. Any thread may close it while
 * others read.
 */
public final class IndexedTable implements AutoCloseable {
  /** An estimate of the small objects that describe an open file. */
  private static final long OVERHEAD_BYTES = 1024;

  private final Sidecar sidecar;
  private final KeyFilter filter;
  private final RangeDeletions ranges;
  private final long ingestedSequence;
  private final long sidecarFileBytes;
  private final long indexBytes;
  private final ReaderGate gate = new ReaderGate();
  private final BlockReader blocks;
  private volatile @Nullable String damage;

  /** The file may be closed afterwards. Fails if the plugin's share of the heap is used up. */
  public IndexedTable(
      RocksTable table, ReadableFile file, Sidecar sidecar, long sidecarFileBytes, PageCache cache)
      throws IOException {
    this.sidecar = sidecar;
    this.sidecarFileBytes = sidecarFileBytes;
    filter = sidecar.filter();
    ranges = RangeDeletions.of(table.rangeTombstones());
    ingestedSequence = table.ingestedSequence();
    indexBytes = sidecar.indexBytes() + ranges.memoryBytes() + table.decoder().memoryBytes();
    HeapBudget.INDEXES.reserve(heapBytes());
    try {
      blocks = new BlockReader(table, file, sidecar, cache);
    } catch (RuntimeException | Error e) {
      HeapBudget.INDEXES.release(heapBytes());
      throw e;
    }
  }

  /**
   * Returns null if this file says nothing of the key. As in RocksDB, a range tombstone over the
   * key ends the search here: only a newer entry of the same file outlives it.
   */
  @Nullable Answer get(byte[] key, long hash) {
    RangeTombstone deletion = newestDeletionOver(key);
    int block = filter.mayContain(key, hash) ? sidecar.blockOf(key) : -1;
    Answer answer = block < 0 ? null : search(block, key, deletion);
    return answer == null && deletion != null ? Answer.ABSENT : answer;
  }

  boolean hasTombstoneOver(byte[] key) {
    return newestDeletionOver(key) != null;
  }

  private @Nullable RangeTombstone newestDeletionOver(byte[] key) {
    return ranges.isEmpty() ? null : ranges.newestOver(key, key.length, Long.MAX_VALUE);
  }

  private @Nullable Answer search(int block, byte[] key, @Nullable RangeTombstone deletion) {
    if (sidecar.blockBytes(block) == Sidecar.OVERSIZED) {
      return Answer.askRocksDb(Fallback.SPECIAL_VALUE);
    }
    int ticket = gate.enter();
    if (ticket < 0) {
      return Answer.askRocksDb(Fallback.NOT_INDEXED_YET);
    }
    try {
      BlockCursor entry = blocks.open(block);
      if (!entry.find(key)) {
        return null;
      }
      if (deletion != null && deletion.sequence() > Math.max(entry.sequence(), ingestedSequence)) {
        return Answer.ABSENT;
      }
      return switch (entry.kind()) {
        case VALUE -> Answer.found(entry.value());
        case DELETION, SINGLE_DELETION -> Answer.ABSENT;
        case MERGE_OPERAND -> Answer.askRocksDb(Fallback.MERGE_OPERAND);
        default -> Answer.askRocksDb(Fallback.SPECIAL_VALUE);
      };
    } catch (OutOfMemoryError e) {
      return Answer.askRocksDb(Fallback.SPECIAL_VALUE); // RocksDB needs heap only for the value.
    } catch (IOException | RuntimeException | LinkageError e) {
      // A LinkageError means that a codec's native library cannot be loaded.
      damage = blocks.describe(block, e);
      return Answer.askRocksDb(Fallback.UNREADABLE_FILE);
    } finally {
      gate.exit(ticket);
    }
  }

  /** What was wrong with the last block that could not be read, if any. */
  @Nullable String damage() {
    return damage;
  }

  public long indexBytes() {
    return indexBytes;
  }

  public long filterBytes() {
    return sidecar.filterBytes();
  }

  private long heapBytes() {
    return OVERHEAD_BYTES + indexBytes + sidecar.filterBytes();
  }

  public long sidecarFileBytes() {
    return sidecarFileBytes;
  }

  /** Waits for the look-ups that are inside the file. Later ones are sent to RocksDB. */
  @Override
  public void close() {
    gate.closeAndDrain();
    blocks.close();
    HeapBudget.INDEXES.release(heapBytes());
  }
}
