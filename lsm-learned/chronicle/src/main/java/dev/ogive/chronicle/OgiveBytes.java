package dev.ogive.chronicle;

import dev.ogive.ColumnFamily;
import dev.ogive.ReadView;
import dev.ogive.Store;
import java.nio.ByteBuffer;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.BytesStore;

/**
 * Reads and writes a store with Chronicle's {@link BytesStore} and {@link Bytes}, on the heap,
 * native or mapped. A value passes through a reused native buffer, never through a temporary array.
 *
 * <p>A key or a value is the bytes from its read position to its read limit, neither of which
 * moves. Any number of threads may call these methods, each with its own {@code Bytes}. Bytes that
 * were released throw {@link IllegalStateException}.
 */
public final class OgiveBytes {
  private OgiveBytes() {}

  /**
   * Sets a key's value.
   *
   * @throws IllegalArgumentException past {@link Store#MAX_KEY_BYTES} or {@link
   *     Store#MAX_VALUE_BYTES}
   */
  public static void put(ColumnFamily family, BytesStore<?, ?> key, BytesStore<?, ?> value) {
    int length = Transfer.readableBytes(value, "value", Store.MAX_VALUE_BYTES);
    try (CallBuffers buffers = CallBuffers.borrow()) {
      byte[] keyArray = buffers.key(key);
      ByteBuffer buffer = buffers.buffer(length).limit(length);
      Transfer.read(value, buffer, length);
      family.put(keyArray, buffer);
    }
  }

  /**
   * Appends a key's value to {@code into}, which grows if it is elastic. Returns the value's
   * length, or {@link ReadView#ABSENT}.
   *
   * @throws java.nio.BufferOverflowException if the value does not fit; nothing is then written
   * @throws java.nio.ReadOnlyBufferException if {@code into} is read-only
   */
  public static int get(ReadView view, BytesStore<?, ?> key, Bytes<?> into) {
    Transfer.checkWritable(into);
    try (CallBuffers buffers = CallBuffers.borrow()) {
      byte[] keyArray = buffers.key(key);
      ByteBuffer buffer;
      int length = 0;
      do {
        buffer = buffers.buffer(length);
        length = view.get(keyArray, buffer);
        Transfer.checkRoom(into, length);
      } while (length > buffer.remaining());
      if (length > 0) {
        Transfer.append(buffer, length, into);
      }
      return length;
    }
  }

  /** Deletes a key, if it is there. */
  public static void delete(ColumnFamily family, BytesStore<?, ?> key) {
    try (CallBuffers buffers = CallBuffers.borrow()) {
      family.delete(buffers.key(key));
    }
  }
}
