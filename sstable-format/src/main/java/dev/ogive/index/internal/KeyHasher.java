package dev.ogive.index.internal;

import dev.ogive.table.internal.bytes.HeapSize;

/** Maps a key to one of a fixed number of slots. */
public interface KeyHasher {
  int slotOf(long key);

  long memoryBytes();

  /** The paper's baseline: MurmurHash3's finalizer. */
  record Murmur(int slots) implements KeyHasher {
    @Override
    public int slotOf(long key) {
      long hash = (key ^ (key >>> 33)) * 0xFF51AFD7ED558CCDL;
      hash = (hash ^ (hash >>> 33)) * 0xC4CEB9FE1A85EC53L;
      return (int) (((hash >>> 32) * slots) >>> 32);
    }

    @Override
    public long memoryBytes() {
      return HeapSize.ofObject(4);
    }
  }
}
