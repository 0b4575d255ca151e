package dev.ogive.internal.salvage;

import org.jspecify.annotations.Nullable;

/**
 * One intact entry of a table or a log.
 *
 * @param value null for a deletion
 * @param problem why the entry cannot be copied though it is intact, or null if it can
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Survivor(
    byte[] key, long sequence, byte @Nullable [] value, @Nullable String problem) {
  public Survivor(byte[] key, long sequence, byte @Nullable [] value) {
    this(key, sequence, value, null);
  }
}
