package dev.ogive.internal.level;

import java.util.Arrays;
import java.util.List;

/** The keys in {@code [from, to)}. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never handed to users.
public record Span(byte[] from, byte[] to) {
  /** The least span that holds all the tables, of which there must be one. */
  public static Span around(List<LiveTable> tables) {
    return tables.stream().map(LiveTable::span).reduce(Span::union).orElseThrow();
  }

  public Span union(Span other) {
    return new Span(
        precedes(other.from, from) ? other.from : from, precedes(to, other.to) ? other.to : to);
  }

  public boolean overlaps(Span other) {
    return precedes(from, other.to) && precedes(other.from, to);
  }

  public boolean contains(Span other) {
    return !precedes(other.from, from) && !precedes(to, other.to);
  }

  private static boolean precedes(byte[] a, byte[] b) {
    return Arrays.compareUnsigned(a, b) < 0;
  }
}
