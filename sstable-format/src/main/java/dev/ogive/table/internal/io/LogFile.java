package dev.ogive.table.internal.io;

import java.io.IOException;

/**
 * A new file whose appends need no system call. Zeros may follow what was appended. One thread at a
 * time appends, and another may make the other calls meanwhile.
 */
public interface LogFile extends WritableFile {
  /** Replaces bytes that were appended before, and throws as {@link #checkInPlace} does. */
  void overwrite(long position, byte[] bytes) throws IOException;

  /** Throws if someone has deleted, replaced or resized the file. Writes to it would not tell. */
  void checkInPlace() throws IOException;
}
