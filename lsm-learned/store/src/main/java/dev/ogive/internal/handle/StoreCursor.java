package dev.ogive.internal.handle;

import static java.util.Objects.requireNonNull;

import dev.ogive.internal.level.Levels;
import dev.ogive.internal.read.Scan;
import dev.ogive.table.Cursor;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A scan in a user's hands. It holds a pin on its tables, and marks itself busy while it reads
 * them, so that another thread can close it, or the store, without unmapping under it.
 */
final class StoreCursor implements Cursor {
  private static final int IDLE = 0;
  private static final int BUSY = 1;
  private static final int CLOSED = 2;
  private static final int BUSY_WAIT_NANOS = 20_000;
  private static final VarHandle STATE = stateHandle();

  private final Set<StoreCursor> openCursors;

  /** Both null once closed, so that a kept cursor keeps no memtable. */
  private @Nullable Scan scan;

  private @Nullable Levels pinned;
  private volatile int state;
  private volatile @Nullable String endReason;
  private boolean onEntry;

  /** Set during a move, and so left set by any failure, even an {@link Error}. */
  private boolean lostPlace;

  private @Nullable RuntimeException failure;

  StoreCursor(Scan scan, Levels pinned, Set<StoreCursor> openCursors) {
    this.scan = scan;
    this.pinned = pinned;
    this.openCursors = openCursors;
  }

  private static VarHandle stateHandle() {
    try {
      return MethodHandles.lookup().findVarHandle(StoreCursor.class, "state", int.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("StoreCursor.state", e);
    }
  }

  @Override
  public boolean next() {
    Scan current = enter();
    try {
      // A scan that failed may have lost its place, and going on could skip keys unnoticed.
      if (lostPlace) {
        throw failure != null
            ? failure
            : new IllegalStateException("An Error interrupted this cursor: seek, or start another");
      }
      onEntry = false;
      lostPlace = true;
      onEntry = current.next();
      lostPlace = false;
      return onEntry;
    } catch (RuntimeException e) {
      failure = e;
      throw e;
    } finally {
      STATE.setRelease(this, IDLE);
    }
  }

  @Override
  public byte[] key() {
    Scan current = liveScan();
    checkOnEntry();
    return current.key();
  }

  @Override
  public byte[] value() {
    Scan current = enter();
    try {
      checkOnEntry();
      return current.value();
    } finally {
      STATE.setRelease(this, IDLE);
    }
  }

  @Override
  public void seek(byte[] key) {
    liveScan().seek(requireNonNull(key, "key"));
    onEntry = false;
    lostPlace = false;
    failure = null;
  }

  private void checkOnEntry() {
    if (!onEntry) {
      throw new IllegalStateException("The cursor is not on an entry: next() must return true");
    }
  }

  private Scan liveScan() {
    Scan current = scan;
    if (endReason != null || current == null) {
      throw new IllegalStateException(endReason);
    }
    return current;
  }

  private Scan enter() {
    Scan current = liveScan();
    if (!STATE.compareAndSet(this, IDLE, BUSY)) {
      throw new IllegalStateException(
          state == CLOSED ? endReason : "A cursor is for one thread at a time");
    }
    return current;
  }

  @Override
  public void close() {
    end("The cursor is closed");
  }

  void end(String reason) {
    if (endReason == null) {
      endReason = reason;
    }
    int seen;
    while ((seen = (int) STATE.compareAndExchange(this, IDLE, CLOSED)) == BUSY) {
      LockSupport.parkNanos(BUSY_WAIT_NANOS);
    }
    if (seen == IDLE) {
      requireNonNull(pinned).unpin();
      pinned = null;
      Scan ended = requireNonNull(scan);
      scan = null;
      openCursors.remove(this);
      ended.release();
    }
  }
}
