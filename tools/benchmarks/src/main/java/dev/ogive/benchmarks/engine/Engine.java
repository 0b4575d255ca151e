package dev.ogive.benchmarks.engine;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An open store, for one thread. Every engine returns keys and values as new arrays. */
public interface Engine extends AutoCloseable {
  /** Stores a key. While loading, keys come in ascending order. */
  void put(byte[] key, byte[] value);

  /** Leaves everything that was put in one sorted run on disk. */
  void compact();

  byte @Nullable [] get(byte[] key);

  /** Hands the sink the key and the value of up to {@code count} entries from {@code from} on. */
  void scan(byte[] from, int count, Consumer<byte[]> sink);

  /** Brings all data into memory, so that no measured call is the first to touch it. */
  default void warm() {
    scan(new byte[0], Integer.MAX_VALUE, bytes -> {});
  }

  long indexBytes();

  long filterBytes();

  @Override
  void close();
}
