package dev.ogive.internal.catalog;

import java.nio.file.Path;

/** Whether a store is open, and whether it takes writes. */
public final class Lifecycle {
  private final Path path;
  private final boolean readOnly;
  private final String closedMessage;
  private volatile boolean closed;

  public Lifecycle(Path path, boolean readOnly) {
    this.path = path;
    this.readOnly = readOnly;
    closedMessage = "The store at " + path + " is closed";
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  public boolean isClosed() {
    return closed;
  }

  public boolean isWritable() {
    return !closed && !readOnly;
  }

  public void checkOpen() {
    if (closed) {
      throw new IllegalStateException(closedMessage);
    }
  }

  public void checkWritable() {
    checkOpen();
    if (readOnly) {
      throw new IllegalStateException("The store at " + path + " is open read-only");
    }
  }

  public String closedMessage() {
    return closedMessage;
  }

  /** Refuses every later call. Compactions that are under way see it and give up. */
  public void markClosed() {
    closed = true;
  }
}
