package dev.ogive.rocksdb.internal.lookup;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A share of the heap, for all the databases of a process. Plain RocksDB keeps its data off the
 * heap, so a service's heap may be small beside its database. What does not fit in the share is
 * left to RocksDB. Thread-safe.
 */
public final class HeapBudget {
  /** For the models and filters in use, and for training them. */
  public static final HeapBudget INDEXES = new HeapBudget(Runtime.getRuntime().maxMemory() / 2);

  /** For the record of unflushed keys, and for reading the keys of write batches. */
  public static final HeapBudget WRITES = new HeapBudget(Runtime.getRuntime().maxMemory() / 8);

  private final AtomicLong freeBytes;

  public HeapBudget(long bytes) {
    freeBytes = new AtomicLong(bytes);
  }

  /** Takes the bytes if they are free. {@link #release} must then follow. */
  public boolean tryReserve(long bytes) {
    for (long free = freeBytes.get(); free >= bytes; free = freeBytes.get()) {
      if (freeBytes.compareAndSet(free, free - bytes)) {
        return true;
      }
    }
    return false;
  }

  /** Like {@link #tryReserve}, but fails if the bytes are not free. */
  public void reserve(long bytes) throws IOException {
    if (!tryReserve(bytes)) {
      throw new IOException(
          "it needs "
              + bytes
              + " bytes, and the plugin's share of the heap is used up; raise -Xmx");
    }
  }

  public void release(long bytes) {
    freeBytes.addAndGet(bytes);
  }
}
