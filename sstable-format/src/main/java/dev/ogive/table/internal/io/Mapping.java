package dev.ogive.table.internal.io;

import java.nio.ByteBuffer;

/** A mapped part of a file. */
public interface Mapping extends AutoCloseable {
  /** The mapped bytes, little-endian. Threads share the buffer, so use absolute positions. */
  ByteBuffer bytes();

  /** Unmaps. No thread may touch the bytes during or after this call, or the JVM may crash. */
  @Override
  void close();
}
