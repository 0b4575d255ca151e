package dev.ogive.table.internal.io;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;

/**
 * Counts the readers inside mapped memory, so that it is unmapped only when none is left.
 *
 * <p>A reader raises its counter and then reads {@code closed}; the closer sets {@code closed} and
 * then reads the counters. All four accesses are volatile, so at least one side sees the other.
 */
public final class ReaderGate {
  private static final int STRIPES =
      Math.min(16, 2 * Integer.highestOneBit(Runtime.getRuntime().availableProcessors()));

  /** Keeps each counter on a cache line of its own. */
  private static final int STRIDE = 8;

  private final AtomicLongArray readers = new AtomicLongArray((STRIPES + 1) * STRIDE);
  private volatile boolean closed;

  /** Returns a ticket for {@link #exit}, or a negative number if the gate is closed. */
  public int enter() {
    int ticket = (((int) Thread.currentThread().getId() & (STRIPES - 1)) + 1) * STRIDE;
    readers.getAndIncrement(ticket);
    if (closed) {
      exit(ticket);
      return -1;
    }
    return ticket;
  }

  public void exit(int ticket) {
    readers.getAndDecrement(ticket);
  }

  /** Admits no more readers, and returns when those inside have left. */
  public void closeAndDrain() {
    closed = true;
    for (int ticket = STRIDE; ticket < readers.length(); ticket += STRIDE) {
      while (readers.get(ticket) != 0) {
        LockSupport.parkNanos(20_000);
      }
    }
  }
}
