package dev.ogive.rocksdb.internal.directory;

import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;

/** Presents RocksDB's iterator as a cursor, and turns its quiet failures into exceptions. */
final class RangeCursor implements Cursor {
  private final RocksIterator iterator;
  private final byte[] lowerBound;
  private final byte @Nullable [] upperBound;
  private final boolean reversed;
  private final Function<RocksDBException, OgiveException> failure;
  private byte @Nullable [] key;
  private boolean ended;

  RangeCursor(
      RocksIterator iterator, KeyRange range, Function<RocksDBException, OgiveException> failure) {
    this.iterator = iterator;
    this.failure = failure;
    lowerBound = range.lowerBound();
    upperBound = range.upperBound();
    reversed = range.isReversed();
    if (reversed) {
      seekToHighest();
    } else {
      iterator.seek(lowerBound);
    }
  }

  private void seekToHighest() {
    if (upperBound == null) {
      iterator.seekToLast();
      return;
    }
    iterator.seekForPrev(upperBound);
    if (iterator.isValid() && Arrays.equals(iterator.key(), upperBound)) {
      iterator.prev();
    }
  }

  @Override
  public void seek(byte[] target) {
    checkOpen();
    if (!reversed) {
      iterator.seek(isBelowRange(target) ? lowerBound : target);
    } else if (isAboveRange(target)) {
      seekToHighest();
    } else {
      iterator.seekForPrev(target);
    }
    key = null;
    ended = false;
  }

  @Override
  public boolean next() {
    checkOpen();
    if (ended) {
      return false;
    }
    if (key != null && reversed) {
      iterator.prev();
    } else if (key != null) {
      iterator.next();
    }
    key = null;
    if (!iterator.isValid()) {
      try {
        iterator.status();
      } catch (RocksDBException e) {
        throw failure.apply(e);
      }
      ended = true;
      return false;
    }
    byte[] found = iterator.key();
    ended = isBelowRange(found) || isAboveRange(found);
    key = ended ? null : found;
    return !ended;
  }

  private boolean isBelowRange(byte[] candidate) {
    return Arrays.compareUnsigned(candidate, lowerBound) < 0;
  }

  private boolean isAboveRange(byte[] candidate) {
    return upperBound != null && Arrays.compareUnsigned(candidate, upperBound) >= 0;
  }

  @Override
  public byte[] key() {
    return currentKey().clone();
  }

  @Override
  public byte[] value() {
    currentKey();
    return iterator.value();
  }

  private byte[] currentKey() {
    checkOpen();
    if (key == null) {
      throw new IllegalStateException("The cursor is not on an entry");
    }
    return key;
  }

  private void checkOpen() {
    if (!iterator.isOwningHandle()) {
      throw new IllegalStateException("The cursor is closed");
    }
  }

  @Override
  public void close() {
    iterator.close();
  }
}
