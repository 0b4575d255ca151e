package dev.ogive.internal.memtable;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Finds a key's anchor by open addressing. A slot holds the high half of the key's hash above the
 * address, so a miss rarely touches the arena, and growing never does. One thread adds.
 */
final class HashIndex {
  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(long[].class);
  private static final long TAG_MASK = -1L << 32;

  private final Arena arena;
  private volatile long[] slots = new long[8];
  private int count;

  HashIndex(Arena arena) {
    this.arena = arena;
  }

  long sizeBytes() {
    return (long) slots.length * Long.BYTES;
  }

  /** The key's anchor, or {@link Arena#NONE}. */
  int find(byte[] key, int from, int length, long hash) {
    long[] table = slots;
    int mask = table.length - 1;
    for (int i = home(hash, table); ; i = (i + 1) & mask) {
      long slot = (long) SLOT.getAcquire(table, i);
      if (slot == 0
          || (((slot ^ hash) & TAG_MASK) == 0 && arena.hasKey((int) slot, key, from, length))) {
        return (int) slot;
      }
    }
  }

  /** Adds a key that is not there yet. */
  void add(int anchor, long hash) {
    if (++count > slots.length / 8 * 5) {
      long[] larger = new long[slots.length * 2];
      for (long slot : slots) {
        if (slot != 0) {
          larger[freeSlot(slot, larger)] = slot;
        }
      }
      slots = larger;
    }
    long[] table = slots;
    SLOT.setRelease(table, freeSlot(hash, table), (hash & TAG_MASK) | (anchor & ~TAG_MASK));
  }

  private static int freeSlot(long hash, long[] table) {
    int i = home(hash, table);
    while (table[i] != 0) {
      i = (i + 1) & (table.length - 1);
    }
    return i;
  }

  /** The highest bits choose, so that growing reads and writes in order. */
  private static int home(long hash, long[] table) {
    return (int) (((hash >>> 32) * table.length) >>> 32);
  }
}
