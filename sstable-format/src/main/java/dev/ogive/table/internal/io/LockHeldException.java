package dev.ogive.table.internal.io;

import java.io.IOException;

/** Someone else holds a lock. */
public final class LockHeldException extends IOException {
  private static final long serialVersionUID = 1L;

  /** Takes the holder's description, such as "process 4711". */
  public LockHeldException(String holder) {
    super("it is locked by " + holder);
  }
}
