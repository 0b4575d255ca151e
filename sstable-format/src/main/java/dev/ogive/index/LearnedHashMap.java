package dev.ogive.index;

import static java.util.Objects.requireNonNull;

import dev.ogive.index.internal.ChainedSlots;
import dev.ogive.index.internal.KeyHasher;
import dev.ogive.index.internal.ModelHasher;
import dev.ogive.table.internal.bytes.HeapSize;
import java.util.Arrays;

/**
 * An immutable map of longs whose hash function is the learned distribution of its keys. Regular
 * keys, such as ids with gaps, then conflict less than under a random hash. Threads may share it.
 */
public final class LearnedHashMap {
  private static final int MAX_KEYS = 1 << 28;
  private static final int KEYS_PER_LEAF = 128;

  /** Where a key goes when its slot is taken. */
  public enum Chaining {
    /** To a slot of its own beyond the table. Absent keys often end at an empty slot. */
    SEPARATE,
    /** To a slot that no key hashes to, so that none stays empty. */
    IN_PLACE
  }

  private final ChainedSlots slots;
  private final int size;

  private LearnedHashMap(ChainedSlots slots, int size) {
    this.slots = slots;
    this.size = size;
  }

  /**
   * Copies up to 2^28 keys, in any order, and their values.
   *
   * @throws IllegalArgumentException if a key repeats or the lengths differ
   */
  public static LearnedHashMap of(long[] keys, long[] values, Chaining chaining) {
    requireNonNull(chaining, "chaining");
    if (keys.length != values.length) {
      throw new IllegalArgumentException(
          "There are " + keys.length + " keys but " + values.length + " values");
    }
    if (keys.length > MAX_KEYS) {
      throw new IllegalArgumentException(
          "A map holds at most " + MAX_KEYS + " keys: " + keys.length);
    }
    long[] sorted = keys.clone();
    Arrays.sort(sorted);
    for (int i = 1; i < sorted.length; i++) {
      if (sorted[i - 1] == sorted[i]) {
        throw new IllegalArgumentException("The key " + sorted[i] + " repeats");
      }
    }
    int count = Math.max(1, keys.length);
    KeyHasher hasher =
        keys.length == 0
            ? new KeyHasher.Murmur(1)
            : new ModelHasher(sorted, count / KEYS_PER_LEAF, count);
    return new LearnedHashMap(
        new ChainedSlots(keys, values, hasher, count, chaining == Chaining.IN_PLACE), keys.length);
  }

  public long getOrDefault(long key, long absent) {
    int place = slots.find(key);
    return place < 0 ? absent : slots.valueAt(place);
  }

  public boolean containsKey(long key) {
    return slots.find(key) >= 0;
  }

  public int size() {
    return size;
  }

  /** How many keys found their slot taken. Under a random hash, 36.8% do. */
  public int conflicts() {
    return slots.conflicts();
  }

  /** The heap that it holds, keys and values included. */
  public long memoryBytes() {
    return HeapSize.ofObject(8) + slots.memoryBytes();
  }
}
