package dev.ogive.internal.manifest;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What the manifest keeps of a table, to know the file again and to do without it if it is damaged.
 *
 * @param fingerprint stands for the file's contents
 * @param from with {@code to}, the table's span. Both are empty if either is too long to keep
 */
@SuppressWarnings("ArrayRecordComponent") // Compared by contents, and never changed.
public record TableSummary(int fingerprint, long newestSequence, byte[] from, byte[] to) {
  /** The manifest is rewritten whole at every change, so it must stay small. */
  static final int MAX_BOUND_BYTES = 256;

  public TableSummary {
    if (Math.max(from.length, to.length) > MAX_BOUND_BYTES) {
      from = new byte[0];
      to = from;
    }
  }

  public boolean hasSpan() {
    return Arrays.compareUnsigned(from, to) < 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TableSummary that
        && fingerprint == that.fingerprint
        && newestSequence == that.newestSequence
        && Arrays.equals(from, that.from)
        && Arrays.equals(to, that.to);
  }

  @Override
  public int hashCode() {
    return fingerprint;
  }
}
