package dev.ogive.rocksdb.internal.lookup;

import dev.ogive.rocksdb.internal.sidecar.Sidecar;
import dev.ogive.rocksdb.internal.table.BlockChecksum;
import dev.ogive.rocksdb.internal.table.BlockCursor;
import dev.ogive.rocksdb.internal.table.BlockHandle;
import dev.ogive.rocksdb.internal.table.DataBlockDecoder;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.MappedFile;
import dev.ogive.table.internal.io.OpenFiles;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.page.PageCache;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the data blocks that a sidecar lists. The file may change under it at any time, so every
 * read copies the block to the heap and checks the copy. Blocks that had to be decompressed are
 * cached. Any number of threads may read, but none during or after {@link #close}.
 */
final class BlockReader implements AutoCloseable {
  private static final int MAX_REUSED_BYTES = 64 << 10;

  /** A reused array stays in the processor's cache, which makes a get much quicker. */
  private static final ThreadLocal<byte[]> REUSED = ThreadLocal.withInitial(() -> new byte[0]);

  private final Sidecar sidecar;
  private final DataBlockDecoder decoder;
  private final PageCache cache;
  private final long firstCacheId;
  private final OpenFiles.Handle positional;

  /** Null if the file is read by position. */
  private final @Nullable MappedFile mapping;

  /** Spares a table without compression the look into the cache. */
  private volatile boolean usesCache;

  /** The file may be closed afterwards. */
  BlockReader(RocksTable table, ReadableFile file, Sidecar sidecar, PageCache cache) {
    this.sidecar = sidecar;
    this.cache = cache;
    decoder = table.decoder();
    firstCacheId = cache.reserveIds(sidecar.blocks());
    positional = cache.openFiles().handle(Disk.local(), table.path());
    // Just past the end of a shortened file a mapping reads as zeros, which only a checksum shows.
    mapping =
        table.checksum() == BlockChecksum.NONE ? null : MappedFile.tryMap(file, table.fileBytes());
  }

  /** The cursor is good until this thread opens another block. */
  BlockCursor open(int block) throws IOException {
    ByteBuffer cached = usesCache ? cache.get(firstCacheId + block) : null;
    return cached == null ? new BlockCursor(load(block)) : BlockCursor.prefetched(cached);
  }

  private ByteBuffer load(int block) throws IOException {
    long offset = sidecar.blockOffset(block);
    int length = sidecar.blockBytes(block) + BlockHandle.TRAILER_BYTES;
    byte[] stored = arrayFor(length);
    if (mapping == null) {
      positional.read(offset, stored, length);
    } else {
      mapping.read(offset, stored, 0, length);
    }
    ByteBuffer contents = decoder.decode(stored, length, offset);
    if (!DataBlockDecoder.isUncompressed(stored, length)) {
      if (!usesCache) {
        usesCache = true;
      }
      cache.put(firstCacheId + block, contents);
    }
    return contents;
  }

  private static byte[] arrayFor(int length) {
    byte[] array = REUSED.get();
    if (array.length < length) {
      array = new byte[length];
      if (length <= MAX_REUSED_BYTES) {
        REUSED.set(array);
      }
    }
    return array;
  }

  /** Says why a block could not be read or searched, and names the file and the place. */
  String describe(int block, Throwable failure) {
    return decoder.describe(sidecar.blockOffset(block), failure);
  }

  @Override
  public void close() {
    if (mapping != null) {
      mapping.close();
    }
    positional.close();
    if (usesCache) {
      cache.remove(firstCacheId, sidecar.blocks());
    }
  }
}
