package dev.ogive.index.internal;

import dev.ogive.table.internal.bytes.HeapSize;
import java.util.Arrays;

/**
 * A read-only hash table whose slots hold whole records, so that a key without a conflict costs one
 * cache miss. A first pass gives each slot to the first key that hashes there. A second chains the
 * others: in the slots still free, or in slots added at the end.
 *
 * <p>Where a hash function crowds keys together, those past a short chain are placed by a random
 * hash instead, so a bad model costs a second chain and never a long one.
 */
public final class ChainedSlots {
  private static final int MAX_CHAIN = 6;

  // A slot is a key, a value and a link: the next slot's offset, or one of the two marks.
  private static final int SLOT_LONGS = 3;
  private static final int VALUE = 1;
  private static final int LINK = 2;
  private static final int END = -1;
  private static final int FREE = -2;

  private final KeyHasher hasher;
  private final KeyHasher.Murmur fallback;
  private final long[] slots;
  private final boolean anyCrowded;
  private final int conflicts;

  /** Takes distinct keys. To chain in place, there must be a slot for each. */
  public ChainedSlots(
      long[] keys, long[] values, KeyHasher hasher, int slotCount, boolean inPlace) {
    this.hasher = hasher;
    fallback = new KeyHasher.Murmur(slotCount);
    int[] homes = new int[keys.length];
    byte[] lengths = new byte[slotCount];
    boolean crowded = false;
    int used = 0;
    for (int i = 0; i < keys.length; i++) {
      int home = hasher.slotOf(keys[i]);
      if (lengths[home] == MAX_CHAIN) {
        home = fallback.slotOf(keys[i]);
        crowded = true;
      }
      used += lengths[home] == 0 ? 1 : 0;
      lengths[home] = (byte) Math.min(lengths[home] + 1, MAX_CHAIN);
      homes[i] = SLOT_LONGS * home;
    }
    anyCrowded = crowded;
    conflicts = keys.length - used;
    slots = new long[SLOT_LONGS * (inPlace ? slotCount : slotCount + conflicts)];
    Arrays.fill(slots, FREE);
    fill(keys, values, homes, inPlace ? 0 : SLOT_LONGS * slotCount);
  }

  private void fill(long[] keys, long[] values, int[] homes, int firstSpare) {
    for (int i = 0; i < keys.length; i++) {
      if (slots[homes[i] + LINK] == FREE) {
        store(homes[i], keys[i], values[i], END);
      }
    }
    int spare = firstSpare;
    for (int i = 0; i < keys.length; i++) {
      if (slots[homes[i]] != keys[i]) {
        while (slots[spare + LINK] != FREE) {
          spare += SLOT_LONGS;
        }
        store(spare, keys[i], values[i], slots[homes[i] + LINK]);
        slots[homes[i] + LINK] = spare;
      }
    }
  }

  private void store(int slot, long key, long value, long link) {
    slots[slot] = key;
    slots[slot + VALUE] = value;
    slots[slot + LINK] = link;
  }

  /** A place to pass to {@link #valueAt}, or a negative number if the key is absent. */
  public int find(long key) {
    int slot = follow(hasher.slotOf(key), key);
    return slot < 0 && anyCrowded ? follow(fallback.slotOf(key), key) : slot;
  }

  private int follow(int home, long key) {
    int slot = SLOT_LONGS * home;
    while (slot >= 0 && (slots[slot] != key || slots[slot + LINK] == FREE)) {
      slot = (int) slots[slot + LINK];
    }
    return slot;
  }

  public long valueAt(int place) {
    return slots[place + VALUE];
  }

  /** How many keys found their slot taken. */
  public int conflicts() {
    return conflicts;
  }

  public long memoryBytes() {
    return HeapSize.ofObject(17)
        + hasher.memoryBytes()
        + fallback.memoryBytes()
        + HeapSize.ofArray(slots.length, Long.BYTES);
  }
}
