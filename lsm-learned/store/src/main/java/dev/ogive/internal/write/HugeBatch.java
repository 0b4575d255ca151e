package dev.ogive.internal.write;

import dev.ogive.internal.log.Operations;
import dev.ogive.internal.memtable.Memtable;
import java.util.HashSet;
import java.util.Set;

/**
 * Watches a batch that takes a good part of the heap as it goes into the memtables, and refuses it
 * once it is clear that it could never be flushed. No estimate can tell beforehand, because a key
 * that repeats takes far less room.
 */
public final class HugeBatch {
  private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();

  /** What an entry with a new key takes beside its bytes, at most. */
  private static final int OVERHEAD_BYTES = 100;

  private final Operations operations;
  private final Set<Memtable> memtables = new HashSet<>();
  private long heldBytes;

  HugeBatch(Operations operations) {
    this.operations = operations;
    heldBytes = operations.sizeBytes();
  }

  public static boolean isHuge(Operations operations) {
    return operations.sizeBytes() + (long) OVERHEAD_BYTES * operations.count() > HEAP_BYTES / 8;
  }

  /** Called after each operation, with what it added to its memtable. */
  void checkFits(Memtable memtable, long grown) {
    memtables.add(memtable);
    heldBytes += grown;
    if (heldBytes + memtable.sortingBytes() > HEAP_BYTES / 8 * 7) {
      throw new IllegalArgumentException(
          "A batch of %d operations and %d bytes does not fit in a heap of %d MiB; split it"
              .formatted(operations.count(), operations.sizeBytes(), HEAP_BYTES >> 20));
    }
  }

  /** Does the part of the flush that takes the most heap, while the batch can still be refused. */
  void sortKeys() {
    memtables.forEach(Memtable::sortKeys);
  }
}
