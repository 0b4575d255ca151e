package dev.ogive.table.internal.io;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Tracks the readers inside mapped memory, so that it is unmapped only when none is left.
 *
 * <p>A reader puts the gate's id in a free seat and then reads {@code closed}; the closer sets
 * {@code closed} and then reads the seats. All four accesses are volatile, so at least one side
 * sees the other. Leaving needs no fence, which lets the processor start on the next read
 * meanwhile.
 */
public final class ReaderGate {
  private static final int ROWS = 128;
  private static final int SEATS_PER_ROW = 8;

  /** Keeps each row's seats on cache lines of their own. */
  private static final int ROW_STRIDE = 2 * SEATS_PER_ROW;

  /**
   * All gates share them, so that a thread writes to one cache line however many tables it reads.
   */
  private static final long[] SEATS = new long[(ROWS + 1) * ROW_STRIDE];

  private static final VarHandle SEAT = MethodHandles.arrayElementVarHandle(long[].class);

  private static final AtomicLong LAST_ID = new AtomicLong();

  /** The ticket of a reader that found its row full. */
  private static final int STANDING = 0;

  private final long id = LAST_ID.incrementAndGet();
  private final AtomicInteger standing = new AtomicInteger();
  private volatile boolean closed;

  /** Returns a ticket for {@link #exit}, or a negative number if the gate is closed. */
  public int enter() {
    int row = (((int) Thread.currentThread().getId() & (ROWS - 1)) + 1) * ROW_STRIDE;
    int ticket = SEATS[row] == 0 && SEAT.compareAndSet(SEATS, row, 0L, id) ? row : enterBehind(row);
    if (closed) {
      exit(ticket);
      return -1;
    }
    return ticket;
  }

  private int enterBehind(int row) {
    for (int seat = row + 1; seat < row + SEATS_PER_ROW; seat++) {
      if (SEAT.compareAndSet(SEATS, seat, 0L, id)) {
        return seat;
      }
    }
    standing.incrementAndGet();
    return STANDING;
  }

  public void exit(int ticket) {
    if (ticket == STANDING) {
      standing.decrementAndGet();
    } else {
      SEAT.setRelease(SEATS, ticket, 0L);
    }
  }

  public boolean isClosed() {
    return closed;
  }

  /** Admits no more readers, and returns when those inside have left. */
  public void closeAndDrain() {
    closed = true;
    for (int seat = 0; seat < SEATS.length; seat++) {
      while ((long) SEAT.getVolatile(SEATS, seat) == id) {
        LockSupport.parkNanos(20_000);
      }
    }
    while (standing.get() != 0) {
      LockSupport.parkNanos(20_000);
    }
  }
}
