package dev.ogive.kafka.internal.state;

import static java.util.Objects.requireNonNull;

import dev.ogive.table.Cursor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Lays uncommitted writes over stored entries. Either may be missing. */
final class MergedEntries implements EntryWalk {
  private final @Nullable Cursor stored;
  private final StagedWrites.@Nullable Scan staged;
  private final int direction;
  private byte @Nullable [] storedKey;

  /** Which sides the current entry came from. Those move on next. */
  private boolean onStored = true;

  private boolean onStaged = true;

  MergedEntries(@Nullable Cursor stored, StagedWrites.@Nullable Scan staged, boolean reversed) {
    this.stored = stored;
    this.staged = staged;
    direction = reversed ? -1 : 1;
  }

  @Override
  public boolean next() {
    while (true) {
      if (onStored && stored != null) {
        storedKey = stored.next() ? stored.key() : null;
      }
      if (onStaged && staged != null) {
        staged.advance();
      }
      if (staged == null || staged.key == null) {
        onStaged = false;
        onStored = storedKey != null;
        return onStored;
      }
      int order = storedKey == null ? 1 : direction * Arrays.compareUnsigned(storedKey, staged.key);
      onStored = order <= 0;
      onStaged = order >= 0;
      if (!onStaged || staged.value != null) {
        return true;
      }
    }
  }

  @Override
  public byte[] key() {
    return onStaged
        ? requireNonNull(requireNonNull(staged).key).clone()
        : requireNonNull(storedKey);
  }

  @Override
  public byte[] value() {
    return onStaged
        ? requireNonNull(requireNonNull(staged).value).clone()
        : requireNonNull(stored).value();
  }

  @Override
  public void close() {
    if (stored != null) {
      stored.close();
    }
  }
}
