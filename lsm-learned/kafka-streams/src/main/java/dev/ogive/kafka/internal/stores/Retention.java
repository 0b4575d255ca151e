package dev.ogive.kafka.internal.stores;

import static java.util.Objects.requireNonNull;

import java.time.Duration;

/**
 * How long windows or sessions are kept, and how they are divided by time.
 *
 * @param indexStepMs the resolution of the time index, or 0 if there is none. A store that emits
 *     results when windows close needs one
 */
public record Retention(long periodMs, long indexStepMs) {
  private static final long MIN_SEGMENT_MS = 60_000;

  public static Retention of(Duration period) {
    return new Retention(millis("retentionPeriod", period), 0);
  }

  public static long millis(String what, Duration duration) {
    if (requireNonNull(duration, what).isNegative()
        || duration.compareTo(Duration.ofMillis(Long.MAX_VALUE)) > 0) {
      throw new IllegalArgumentException(
          what + " must be from 0 to " + Long.MAX_VALUE + " ms: " + duration);
    }
    return duration.toMillis();
  }

  public Retention indexedBy(long stepMs) {
    return new Retention(periodMs, Math.max(1, stepMs));
  }

  boolean isIndexed() {
    return indexStepMs > 0;
  }

  /** A segment is as long as in Kafka's stores, rounded so that no step of the index spans two. */
  long segmentMs() {
    long length = Math.max(periodMs / 2, MIN_SEGMENT_MS);
    return isIndexed() ? Math.max(1, length / indexStepMs) * indexStepMs : length;
  }

  String layout() {
    return "segment=" + segmentMs() + " index=" + indexStepMs;
  }
}
