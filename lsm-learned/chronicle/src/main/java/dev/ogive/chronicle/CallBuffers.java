package dev.ogive.chronicle;

import dev.ogive.Store;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicReferenceArray;
import net.openhft.chronicle.bytes.BytesStore;
import net.openhft.chronicle.core.io.IOTools;

/**
 * The native buffer and the key arrays of one call. They are pooled instead of thread-local, so
 * that memory stays bounded however many threads come and go.
 */
final class CallBuffers implements AutoCloseable {
  private static final int POOL_SLOTS = 64;
  private static final int MIN_BUFFER_BYTES = 4 << 10;
  private static final int MAX_KEPT_BYTES = 1 << 20;
  private static final int KEY_SLOTS = 128;
  private static final AtomicReferenceArray<CallBuffers> POOL =
      new AtomicReferenceArray<>(POOL_SLOTS);

  /**
   * The store needs a key in an array of exactly its length. One is kept for each length modulo the
   * number of slots.
   */
  private final byte[][] keys = new byte[KEY_SLOTS][];

  private ByteBuffer buffer = allocate(MIN_BUFFER_BYTES);

  private CallBuffers() {}

  static CallBuffers borrow() {
    for (int i = 0; i < POOL_SLOTS; i++) {
      int slot = slot(i);
      CallBuffers idle = POOL.get(slot);
      if (idle != null && POOL.compareAndSet(slot, idle, null)) {
        return idle;
      }
    }
    return new CallBuffers();
  }

  /** Each thread starts its search at a slot of its own. */
  private static int slot(int attempt) {
    return (System.identityHashCode(Thread.currentThread()) + attempt) & (POOL_SLOTS - 1);
  }

  private static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
  }

  /** Copies a key to an array, by way of the buffer. */
  byte[] key(BytesStore<?, ?> source) {
    int length = Transfer.readableBytes(source, "key", Store.MAX_KEY_BYTES);
    byte[] key = keys[length % KEY_SLOTS];
    if (key == null || key.length != length) {
      key = new byte[length];
      keys[length % KEY_SLOTS] = key;
    }
    Transfer.read(source, buffer(length), length);
    buffer.get(0, key);
    return key;
  }

  /** A cleared buffer of at least this size. Any earlier one must not be used again. */
  ByteBuffer buffer(int bytes) {
    if (bytes > buffer.capacity()) {
      replaceBuffer(bytes > MAX_KEPT_BYTES ? bytes : 2 * Integer.highestOneBit(bytes - 1));
    }
    return buffer.clear();
  }

  private void replaceBuffer(int bytes) {
    ByteBuffer old = buffer;
    buffer = allocate(bytes);
    IOTools.clean(old);
  }

  @Override
  public void close() {
    if (buffer.capacity() > MAX_KEPT_BYTES) {
      replaceBuffer(MIN_BUFFER_BYTES);
    }
    for (int i = 0; i < POOL_SLOTS; i++) {
      if (POOL.compareAndSet(slot(i), null, this)) {
        return;
      }
    }
    IOTools.clean(buffer);
  }
}
