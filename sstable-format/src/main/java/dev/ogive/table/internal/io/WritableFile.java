package dev.ogive.table.internal.io;

import java.io.Closeable;
import java.io.IOException;

/** A new file, written from start to end without a buffer. */
public interface WritableFile extends Closeable {
  void append(byte[] bytes, int offset, int length) throws IOException;

  /** Makes what was appended survive power loss. */
  void sync() throws IOException;
}
