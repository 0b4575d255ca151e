package dev.ogive.table;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.entry.EntryCursor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The live entries of one table within a range. Between calls it stands on a newest version. */
final class TableScan implements Cursor {
  private final TableReader reader;
  private final EntryCursor entries;
  private final byte[] lowerBound;
  private final byte @Nullable [] upperBound;
  private final boolean reversed;

  /** Where the next move starts, if {@link #mustSeek}. In reverse it is exclusive; null is last. */
  private byte @Nullable [] target;

  private boolean mustSeek = true;
  private byte @Nullable [] key;
  private boolean closed;

  TableScan(TableReader reader, EntryCursor entries, KeyRange range) {
    this.reader = reader;
    this.entries = entries;
    lowerBound = range.lowerBound();
    upperBound = range.upperBound();
    reversed = range.isReversed();
    target = reversed ? upperBound : lowerBound;
  }

  @Override
  public boolean next() {
    int ticket = enter();
    try {
      byte[] found = mustSeek ? seekTarget() : key == null ? null : stepFrom(key);
      while (found != null && inRange(found) && isDeleted(found)) {
        found = stepFrom(found);
      }
      mustSeek = false;
      key = found != null && inRange(found) ? found : null;
      return key != null;
    } catch (RuntimeException | Error e) {
      // Calling again must meet the damage again, and neither skip keys nor look like the end.
      if (key != null) {
        moveTarget(reversed ? key : Bytes.successor(key));
      }
      throw e;
    } finally {
      reader.exit(ticket);
    }
  }

  private byte @Nullable [] seekTarget() {
    if (reversed) {
      return newestVersion(target == null ? entries.seekToLast() : entries.seekBefore(target));
    }
    return target != null && entries.seek(target) ? currentKey() : null;
  }

  private byte @Nullable [] stepFrom(byte[] current) {
    if (reversed) {
      return newestVersion(entries.previous());
    }
    while (entries.next()) {
      if (!standsOn(current)) {
        return currentKey();
      }
    }
    return null;
  }

  /** Going backwards a key's oldest version comes first, so walk on to its newest. */
  private byte @Nullable [] newestVersion(boolean valid) {
    if (!valid) {
      return null;
    }
    byte[] current = currentKey();
    if (entries.sequence() < reader.largestSequence()) {
      entries.seek(current);
    }
    return current;
  }

  private boolean standsOn(byte[] other) {
    return Arrays.equals(entries.keyBuffer(), 0, entries.keyLength(), other, 0, other.length);
  }

  private byte[] currentKey() {
    return Arrays.copyOf(entries.keyBuffer(), entries.keyLength());
  }

  private boolean inRange(byte[] found) {
    return reversed
        ? Arrays.compareUnsigned(found, lowerBound) >= 0
        : upperBound == null || Arrays.compareUnsigned(found, upperBound) < 0;
  }

  private boolean isDeleted(byte[] found) {
    return entries.isTombstone() || entries.sequence() < reader.deletedBelow(found);
  }

  @Override
  public void seek(byte[] from) {
    reader.exit(enter());
    if (reversed) {
      boolean beyond = upperBound != null && Arrays.compareUnsigned(from, upperBound) >= 0;
      moveTarget(beyond ? upperBound : Bytes.successor(from));
    } else {
      moveTarget(Arrays.compareUnsigned(from, lowerBound) < 0 ? lowerBound : from.clone());
    }
  }

  private void moveTarget(byte @Nullable [] newTarget) {
    target = newTarget;
    mustSeek = true;
    key = null;
  }

  @Override
  public byte[] key() {
    reader.exit(enter());
    return requireEntry().clone();
  }

  @Override
  public byte[] value() {
    int ticket = enter();
    try {
      requireEntry();
      return entries.value();
    } finally {
      reader.exit(ticket);
    }
  }

  private byte[] requireEntry() {
    if (key == null) {
      throw new IllegalStateException("The cursor is not on an entry: next() must return true");
    }
    return key;
  }

  private int enter() {
    if (closed) {
      throw new IllegalStateException("The cursor is closed");
    }
    return reader.enter();
  }

  @Override
  public void close() {
    closed = true;
  }
}
