package dev.ogive.table.internal.io;

import java.io.Closeable;
import java.io.IOException;

/** An open file that any number of threads may read. */
public interface ReadableFile extends Closeable {
  long size() throws IOException;

  /**
   * Reads exactly {@code length} bytes.
   *
   * @throws java.io.EOFException if the file ends first
   * @throws java.nio.channels.ClosedChannelException if another thread closed the file
   */
  void read(long position, byte[] into, int offset, int length) throws IOException;

  /** Maps a part of the file for reading. The mapping outlives {@link #close}. */
  Mapping map(long position, int length) throws IOException;
}
