package dev.ogive.table.internal.filter.train;

import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.filter.BitArrays;
import dev.ogive.table.internal.filter.scorer.KeyList;
import java.util.Arrays;
import java.util.List;

/**
 * The part of a sample that one segment can learn from: distinct, inside its key range, and absent
 * from it. Being distinct, no hot miss is both trained on and held out.
 */
final class NonKeys {
  private static final int MAX_KEY_BYTES = 1024;

  private final KeyList training = new KeyList();
  private final KeyList heldOut = new KeyList();

  /** Takes at most {@code limit} non-keys for the sorted {@code keys} and their hashes. */
  NonKeys(List<byte[]> sample, KeyList keys, long[] keyHashes, int limit) {
    byte[] first = keys.get(0);
    byte[] last = keys.get(keys.size() - 1);
    Drawn drawn = new Drawn(Math.min(limit, sample.size()));
    // Reading in order is kinder to the cache, and is fair if all of the sample is read.
    int stride = sample.size() <= limit ? 1 : KeyList.scatteringStride(sample.size());
    int at = 0;
    for (int i = 0; i < sample.size() && drawn.size < limit; i++) {
      byte[] key = sample.get(at);
      if (Arrays.compareUnsigned(key, first) > 0
          && Arrays.compareUnsigned(key, last) < 0
          && key.length <= MAX_KEY_BYTES) {
        drawn.add(key);
      }
      at += at < sample.size() - stride ? stride : stride - sample.size();
    }
    for (int i = 0; i < keys.size(); i++) {
      drawn.markStored(keyHashes[i]);
    }
    for (int i = 0; i < drawn.size; i++) {
      if (!drawn.stored[i]) {
        KeyList part = (drawn.hashes[i] & 1) == 0 ? training : heldOut;
        part.add(drawn.keys[i], 0, drawn.keys[i].length);
      }
    }
  }

  KeyList training() {
    return training;
  }

  KeyList heldOut() {
    return heldOut;
  }

  /** A set of byte strings that is searched by hash alone. */
  private static final class Drawn {
    final byte[][] keys;
    final long[] hashes;
    final boolean[] stored;
    int size;

    /** One more than an index into the arrays above, or 0. */
    private final int[] slots;

    /** Sixteen bits a slot, which spare nearly all of the table's keys a search. */
    private final long[] seen;

    Drawn(int capacity) {
      keys = new byte[capacity][];
      hashes = new long[capacity];
      stored = new boolean[capacity];
      slots = new int[4 * Integer.highestOneBit(capacity + 1)];
      seen = new long[slots.length / 4];
    }

    void add(byte[] key) {
      long hash = KeyHash.of(key);
      int slot = slotOf(hash);
      if (slots[slot] == 0) {
        BitArrays.set(seen, seenBit(hash));
        keys[size] = key;
        hashes[size] = hash;
        slots[slot] = ++size;
      }
    }

    void markStored(long hash) {
      int entry = BitArrays.get(seen, seenBit(hash)) == 0 ? 0 : slots[slotOf(hash)];
      if (entry != 0) {
        stored[entry - 1] = true;
      }
    }

    private int seenBit(long hash) {
      return (int) hash & (seen.length * Long.SIZE - 1);
    }

    private int slotOf(long hash) {
      int slot = (int) (hash >>> 32) & (slots.length - 1);
      while (slots[slot] != 0 && hashes[slots[slot] - 1] != hash) {
        slot = (slot + 1) & (slots.length - 1);
      }
      return slot;
    }
  }
}
