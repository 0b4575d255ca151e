package dev.ogive.table.internal.entry;

import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.bytes.PerThread;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One get on its way down: what it asks for, and where the value goes. Each memtable or table that
 * it visits returns whether it has <i>answered</i>, with a value or a deletion. Only this class
 * knows whether the caller wants a new array or has given a buffer.
 */
public final class Lookup {
  /** The {@link #length} of a key that is absent or deleted. */
  public static final int NO_VALUE = -1;

  private static final PerThread<Lookup> REUSED = new PerThread<>(() -> new Lookup(new byte[0]));

  private byte[] key;
  private long hash;
  private long snapshot = Long.MAX_VALUE;
  private @Nullable ByteBuffer buffer;
  private @Nullable LookupTrace trace;
  private byte @Nullable [] value;
  private int length = NO_VALUE;

  private Lookup(byte[] key) {
    this.key = key;
    hash = KeyHash.of(key);
  }

  /** A look-up whose answer is {@link #value}. */
  public static Lookup of(byte[] key) {
    return new Lookup(key);
  }

  /**
   * A look-up whose answer is {@link #length}. A value that fits is copied to the buffer's
   * position, which stays. The thread's next call of this method reuses the object.
   */
  public static Lookup into(ByteBuffer buffer, byte[] key) {
    Lookup lookup = REUSED.get();
    lookup.key = key;
    lookup.hash = KeyHash.of(key);
    lookup.snapshot = Long.MAX_VALUE;
    lookup.buffer = buffer;
    lookup.trace = null;
    lookup.length = NO_VALUE;
    return lookup;
  }

  /** Hides the versions that are newer than a sequence. */
  public Lookup at(long sequence) {
    snapshot = sequence;
    return this;
  }

  public Lookup tracedBy(LookupTrace observer) {
    trace = observer;
    return this;
  }

  public byte[] key() {
    return key;
  }

  /** The key's {@link KeyHash}. */
  public long hash() {
    return hash;
  }

  public long snapshot() {
    return snapshot;
  }

  public @Nullable LookupTrace trace() {
    return trace;
  }

  /** Takes a copy of the value. */
  public void found(byte[] bytes, int from, int valueLength) {
    length = valueLength;
    if (buffer == null) {
      value = Arrays.copyOfRange(bytes, from, from + valueLength);
    } else if (valueLength <= buffer.remaining()) {
      buffer.put(buffer.position(), bytes, from, valueLength);
    }
  }

  /**
   * Takes the length of a value that is yet to be read. Returns the buffer to copy it to, at its
   * position, or null if the caller has no room for it.
   */
  public @Nullable ByteBuffer foundUnread(int valueLength) {
    length = valueLength;
    if (buffer == null) {
      value = new byte[valueLength];
      return ByteBuffer.wrap(value);
    }
    return valueLength <= buffer.remaining() ? buffer : null;
  }

  /** Null if the key is absent or deleted. */
  public byte @Nullable [] value() {
    return value;
  }

  public int length() {
    return length;
  }
}
