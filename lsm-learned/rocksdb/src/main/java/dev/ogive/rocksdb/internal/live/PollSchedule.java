package dev.ogive.rocksdb.internal.live;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

/**
 * Says when to poll RocksDB: often while it is being written, so that few flushes go unseen, and
 * seldom while it is idle. For one thread.
 */
final class PollSchedule {
  private static final long BUSY_PAUSE_NANOS = MILLISECONDS.toNanos(10);
  private static final long IDLE_PAUSE_NANOS = MILLISECONDS.toNanos(250);

  /** With very many files or families a poll is slow, and must not take much of the time. */
  private static final int PAUSE_PER_POLL_TIME = 4;

  private static final long LONGEST_PAUSE_NANOS = MILLISECONDS.toNanos(5000);

  private long pauseNanos = BUSY_PAUSE_NANOS;
  private long dueNanos = System.nanoTime();

  /** Zero or less if a poll is due. */
  long nanosUntilDue() {
    return dueNanos - System.nanoTime();
  }

  /** Call this at the end of a poll. */
  void polled(long startNanos, boolean sawChanges) {
    long now = System.nanoTime();
    pauseNanos = sawChanges ? BUSY_PAUSE_NANOS : Math.min(2 * pauseNanos, IDLE_PAUSE_NANOS);
    long earnedNanos = Math.min(PAUSE_PER_POLL_TIME * (now - startNanos), LONGEST_PAUSE_NANOS);
    dueNanos = now + Math.max(pauseNanos, earnedNanos);
  }
}
