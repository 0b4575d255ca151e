package dev.ogive.table.internal.filter.train;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Keys that were recently looked up, for new filters to learn from, within a budget of bytes. While
 * it fills it wants every key, and after that one in {@value #SPARSE}, which pushes out the oldest.
 * Thread-safe; an offer never waits.
 */
public final class KeySample {
  public static final int SPARSE = 64;
  static final int MAX_KEY_BYTES = 1024;
  private static final int CHUNK_BYTES = 8 << 10;
  private static final int RECENT_HASHES = 1024;

  /** Keys that only repeat never fill the sample, so filling also ends by their number. */
  private static final int BYTES_PER_EAGER_OFFER = 8;

  private final ReentrantLock lock = new ReentrantLock();

  /** Oldest first. Each chunk, and {@link #open}, is a series of sized keys. */
  private final ArrayDeque<ByteSink> chunks = new ArrayDeque<>();

  private ByteSink open = new ByteSink();
  private int[] recentHashes = new int[0];
  private int chunkBytes;
  private int eagerOffers;
  private long unsavedBytes;
  private volatile int budgetBytes;
  private volatile int skipMask;

  public KeySample(int budgetBytes) {
    this.budgetBytes = budgetBytes;
  }

  /** The sample wants a key if a random number has none of these bits. */
  public int skipMask() {
    return skipMask;
  }

  public void setBudgetBytes(int bytes) {
    budgetBytes = bytes;
  }

  public void offer(byte[] key, long hash) {
    if (!lock.tryLock()) {
      return;
    }
    try {
      if (skipMask == 0 && ++eagerOffers > budgetBytes / BYTES_PER_EAGER_OFFER) {
        stopFilling();
      }
      if (recentHashes.length == 0) {
        recentHashes = new int[RECENT_HASHES];
      }
      // A few hot keys must not push out all the others.
      int slot = (int) (hash >>> 32) & (RECENT_HASHES - 1);
      if (recentHashes[slot] != (int) hash) {
        recentHashes[slot] = (int) hash;
        append(key);
      }
    } finally {
      lock.unlock();
    }
  }

  /** From now on wants only one key in {@value #SPARSE}. */
  public void stopFilling() {
    skipMask = SPARSE - 1;
  }

  private void append(byte[] key) {
    if (key.length > MAX_KEY_BYTES) {
      return;
    }
    if (open.size() + key.length + Character.BYTES > CHUNK_BYTES) {
      openNextChunk();
    }
    open.putSized(key);
    unsavedBytes += key.length + 1;
  }

  /** A full sample reuses its oldest chunk, so that gets leave no garbage. */
  private void openNextChunk() {
    chunks.add(open);
    chunkBytes += open.size();
    ByteSink next = null;
    while (chunkBytes + CHUNK_BYTES > budgetBytes && !chunks.isEmpty()) {
      next = chunks.remove();
      chunkBytes -= next.size();
      stopFilling();
    }
    if (next == null) {
      next = new ByteSink();
      next.reserve(CHUNK_BYTES);
    }
    next.truncate(0);
    open = next;
  }

  /** Forgets all keys, and fills again at full speed. */
  public void clear() {
    locked(
        () -> {
          unsavedBytes += chunkBytes + open.size();
          chunks.clear();
          open.truncate(0);
          recentHashes = new int[0];
          chunkBytes = 0;
          eagerOffers = 0;
          skipMask = 0;
        });
  }

  /** Oldest first. */
  public List<byte[]> keys() {
    List<byte[]> held = new ArrayList<>();
    locked(
        () -> {
          chunks.forEach(chunk -> held.add(chunk.toArray()));
          held.add(open.toArray());
        });
    List<byte[]> keys = new ArrayList<>();
    for (byte[] chunk : held) {
      for (ByteSource source = new ByteSource(chunk); source.remaining() > 0; ) {
        keys.add(source.getSized());
      }
    }
    return keys;
  }

  /** Roughly what the sample holds on the heap. */
  public long memoryBytes() {
    lock.lock();
    try {
      return (long) chunks.size() * CHUNK_BYTES
          + open.array().length
          + (long) recentHashes.length * Integer.BYTES;
    } finally {
      lock.unlock();
    }
  }

  /** Takes back keys that were saved. */
  public void restore(List<byte[]> keys) {
    locked(
        () -> {
          keys.forEach(this::append);
          unsavedBytes = 0;
        });
  }

  /** Whether more than this share of the sample has changed since this last returned true. */
  public boolean takeChange(double share) {
    lock.lock();
    try {
      boolean changed = unsavedBytes > share * (chunkBytes + open.size());
      unsavedBytes = changed ? 0 : unsavedBytes;
      return changed;
    } finally {
      lock.unlock();
    }
  }

  /** Takes back a {@link #takeChange} whose save failed. */
  public void markUnsaved() {
    locked(() -> unsavedBytes += budgetBytes);
  }

  private void locked(Runnable work) {
    lock.lock();
    try {
      work.run();
    } finally {
      lock.unlock();
    }
  }
}
