package dev.ogive.table.internal.io;

import java.io.Closeable;
import java.io.IOException;

/** A lock that this process has taken. */
public interface LockFile extends Closeable {
  /** What has become of a lock. */
  enum State {
    HELD,
    /** Its name is gone, so it keeps nobody out. */
    REMOVED,
    /** Another file has its name, or another holder has written to it. */
    TAKEN
  }

  /** Looks at the file afresh. */
  State state() throws IOException;
}
