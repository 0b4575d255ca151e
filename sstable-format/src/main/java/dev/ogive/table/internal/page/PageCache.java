package dev.ogive.table.internal.page;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.ogive.table.internal.io.OpenFiles;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * The decompressed or positionally read pages, and the open files, of any number of tables. Models
 * and filters are never in it, so a small cache cannot make them thrash.
 */
public final class PageCache {
  /** The buffer, its array's header, the key and the cache's own node. */
  private static final int ENTRY_OVERHEAD_BYTES = 200;

  private final long capacityBytes;
  private final OpenFiles openFiles;
  private final AtomicLong nextId = new AtomicLong();
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();

  /** Made on first use: mapped, uncompressed tables never need it. */
  private volatile @Nullable Cache<Long, ByteBuffer> pages;

  public PageCache(long capacityBytes, int maxOpenFiles) {
    this.capacityBytes = capacityBytes;
    openFiles = new OpenFiles(maxOpenFiles);
  }

  public OpenFiles openFiles() {
    return openFiles;
  }

  /** Returns the first of {@code count} ids that no other table has. */
  public long reserveIds(int count) {
    return nextId.getAndAdd(count);
  }

  public @Nullable ByteBuffer get(long id) {
    ByteBuffer page = pages().getIfPresent(id);
    (page == null ? misses : hits).increment();
    return page;
  }

  public void put(long id, ByteBuffer page) {
    pages().put(id, page);
  }

  public void remove(long firstId, int count) {
    Cache<Long, ByteBuffer> cache = pages;
    for (int i = 0; cache != null && i < count; i++) {
      cache.invalidate(firstId + i);
    }
  }

  public long hits() {
    return hits.sum();
  }

  public long misses() {
    return misses.sum();
  }

  public long sizeBytes() {
    Cache<Long, ByteBuffer> cache = pages;
    if (cache == null) {
      return 0;
    }
    cache.cleanUp();
    return cache.policy().eviction().orElseThrow().weightedSize().orElseThrow();
  }

  private Cache<Long, ByteBuffer> pages() {
    Cache<Long, ByteBuffer> cache = pages;
    return cache == null ? createPages() : cache;
  }

  private synchronized Cache<Long, ByteBuffer> createPages() {
    Cache<Long, ByteBuffer> cache = pages;
    if (cache == null) {
      cache =
          Caffeine.newBuilder()
              .executor(Runnable::run)
              .maximumWeight(capacityBytes)
              .weigher((Long id, ByteBuffer page) -> page.capacity() + ENTRY_OVERHEAD_BYTES)
              .build();
      pages = cache;
    }
    return cache;
  }
}
