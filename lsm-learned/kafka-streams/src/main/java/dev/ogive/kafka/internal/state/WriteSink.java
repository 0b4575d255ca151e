package dev.ogive.kafka.internal.state;

import org.jspecify.annotations.Nullable;

/** Takes the writes of a processor, or those of a batch from the changelog. */
public interface WriteSink {
  /** A null value deletes the key. */
  void put(KeySpace space, byte[] key, byte @Nullable [] value);
}
