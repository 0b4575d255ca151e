package dev.ogive.rocksdb.internal.lookup;

import dev.ogive.table.internal.bytes.HeapSize;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Recent keys that a file was asked for and did not have. New files' filters learn from them. */
public final class MissSample {
  private static final int MAX_KEYS = 16_384;
  private static final int MAX_KEY_BYTES = 256;

  /** Once the sample is full, one miss in this many replaces the oldest key. */
  private static final int REPLACEMENT_ODDS = 64;

  private final List<byte[]> keys = new ArrayList<>();
  private volatile boolean full;
  private int oldest;

  void offer(byte[] key) {
    if (key.length <= MAX_KEY_BYTES
        && (!full || ThreadLocalRandom.current().nextInt(REPLACEMENT_ODDS) == 0)) {
      add(key.clone());
    }
  }

  private synchronized void add(byte[] key) {
    if (full) {
      keys.set(oldest, key);
      oldest = (oldest + 1) % MAX_KEYS;
    } else {
      keys.add(key);
      full = keys.size() == MAX_KEYS;
    }
  }

  public synchronized List<byte[]> keys() {
    return List.copyOf(keys);
  }

  public long memoryBytes() {
    return keys().stream().mapToLong(key -> Integer.BYTES + HeapSize.ofArray(key.length, 1)).sum();
  }
}
