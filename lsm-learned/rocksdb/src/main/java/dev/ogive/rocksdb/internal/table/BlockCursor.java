package dev.ogive.rocksdb.internal.table;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Walks one uncompressed block, in place. It starts before the first entry, and throws {@link
 * MalformedException} rather than leave the block.
 *
 * <pre>
 * block: entries | [values] | restart offsets | [hash buckets, count] | [values' offset] | flags
 * entry: shared | unshared | [value size] | [value offset] | rest of the key | [value]
 * </pre>
 *
 * A key takes its first {@code shared} bytes from the key before it, except at a restart. The last
 * word holds the number of restarts under four flags. Where values are separated from the keys,
 * restarts carry a value offset. In data blocks a key ends with a tag: its sequence number and
 * kind.
 */
public final class BlockCursor {
  static final int TAG_BYTES = Long.BYTES;

  private static final int HASH_INDEX = 1 << 31;
  private static final int RESERVED = 1 << 30;
  private static final int SEPARATED_VALUES = 1 << 28;
  private static final int RESTART_COUNT = (1 << 28) - 1;

  private static final byte[] NO_KEY = {};

  /**
   * Returned in place of an order when a key shares bytes with the tag of the key before it. Such a
   * key can be compared only once it is put together.
   */
  private static final int NEEDS_WHOLE_KEY = Integer.MAX_VALUE;

  private static final int MAX_PREFETCH_BYTES = 6 << 10;
  private static final int CACHE_LINE_BYTES = 64;

  /**
   * The bytes that a prefetch reads are compared with this, or the compiler would drop the reads.
   */
  private static int prefetchSink = Integer.MAX_VALUE;

  private final ByteBuffer bytes;
  private final int start;
  private final int entriesEnd;
  private final int restartsAt;
  private final int restarts;
  private final boolean separated;

  private int position;
  private int nextRestart;
  private byte[] key = NO_KEY;
  private int keyLength;
  private int shared;
  private int unshared;
  private int valueAt;
  private int valueLength;

  /** During a search, how many bytes the last key has in common with the target. */
  private int matched;

  /** Takes a little-endian buffer, and never moves its position. */
  public BlockCursor(ByteBuffer bytes, int start, int length) {
    MalformedException.check(length >= Integer.BYTES, "it is too short for a block");
    int end = start + length - Integer.BYTES;
    int flags = bytes.getInt(end);
    if ((flags & RESERVED) != 0) {
      throw new UnknownFeatureException("a block feature newer than RocksDB 11.8");
    }
    separated = (flags & SEPARATED_VALUES) != 0;
    restarts = flags & RESTART_COUNT;
    int valuesOffset = 0;
    if (separated) {
      end = stepBack(end, Integer.BYTES, start);
      valuesOffset = bytes.getInt(end);
    }
    if ((flags & HASH_INDEX) != 0) {
      end = stepBack(end, Short.BYTES, start);
      end = stepBack(end, bytes.getChar(end), start);
    }
    restartsAt = stepBack(end, restarts * Integer.BYTES, start);
    MalformedException.check(
        valuesOffset >= 0 && valuesOffset <= restartsAt - start, "its values lie outside it");
    entriesEnd = separated ? start + valuesOffset : restartsAt;
    this.bytes = bytes;
    this.start = start;
    position = restarts == 0 ? entriesEnd : start;
    valueAt = entriesEnd;
  }

  /** Walks a buffer that holds nothing but the block. */
  public BlockCursor(ByteBuffer block) {
    this(block, 0, block.limit());
  }

  /**
   * Starts a cursor for {@link #find}. A search meets its cache misses one after another, so it is
   * quicker to have them all at once, by touching each line of a block of the usual size.
   */
  public static BlockCursor prefetched(ByteBuffer block) {
    int length = block.limit();
    if (length > 0 && length <= MAX_PREFETCH_BYTES) {
      int touched = block.get(length - 1);
      for (int at = 0; at < length; at += CACHE_LINE_BYTES) {
        touched += block.get(at);
      }
      if (touched == prefetchSink) {
        prefetchSink = ~touched;
      }
    }
    return new BlockCursor(block);
  }

  private static int stepBack(int end, int length, int start) {
    MalformedException.check(length <= end - start, "its trailer is larger than the block");
    return end - length;
  }

  /** Moves to the next entry, and returns false if there is none. */
  public boolean next() {
    if (position >= entriesEnd) {
      return false;
    }
    assembleKey(readEntry());
    return true;
  }

  /** Steps over an entry, and returns where the rest of its key lies. */
  private int readEntry() {
    boolean hasValueOffset =
        separated && nextRestart < restarts && position == restartAt(nextRestart);
    if (hasValueOffset) {
      nextRestart++;
    }
    valueAt += valueLength;
    readSizes(hasValueOffset);
    int rest = skipKey();
    if (separated) {
      MalformedException.check(
          valueAt >= entriesEnd && valueLength <= restartsAt - valueAt, "a value lies outside it");
    } else {
      valueAt = position;
      skip(valueLength);
    }
    return rest;
  }

  /** Moves to the next key of an index whose values have no size. The caller must read those. */
  boolean nextKeyOnly() {
    if (position >= entriesEnd) {
      return false;
    }
    shared = readSize();
    unshared = readSize();
    assembleKey(skipKey());
    return true;
  }

  /** Moves to the newest entry of a data block for {@code userKey}, and says if there is one. */
  public boolean find(byte[] userKey) {
    if (position >= entriesEnd) {
      return false;
    }
    int low = 0;
    int high = restarts - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      moveToRestart(middle);
      if (position < entriesEnd && compareNext(userKey) < 0) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    moveToRestart(low);
    while (position < entriesEnd) {
      int order = compareNext(userKey);
      if (order == NEEDS_WHOLE_KEY) {
        moveToRestart(low);
        return walkTo(userKey);
      }
      if (order >= 0) {
        return order == 0;
      }
    }
    return false;
  }

  /**
   * Moves on from a key that is below the target, and compares the next key with the target without
   * putting it together. If the next key shares the byte that put the last one below the target, it
   * is below the target too.
   */
  private int compareNext(byte[] target) {
    int lastLength = keyLength;
    int rest = readEntry();
    int length = userKeyLength();
    if (shared > matched) {
      return matched < lastLength - TAG_BYTES ? -1 : NEEDS_WHOLE_KEY;
    }
    int end = Math.min(length, target.length);
    int base = rest - shared;
    for (matched = shared; matched < end; matched++) {
      int order = (bytes.get(base + matched) & 0xFF) - (target[matched] & 0xFF);
      if (order != 0) {
        return order;
      }
    }
    MalformedException.check(shared <= length, "its keys are out of order");
    if (length == target.length) {
      key = Arrays.copyOf(target, keyLength);
      Bytes.putLong(key, length, bytes.getLong(base + length));
    }
    return Integer.compare(length, target.length);
  }

  private boolean walkTo(byte[] userKey) {
    while (next()) {
      int order = compareUserKey(userKey);
      if (order >= 0) {
        return order == 0;
      }
    }
    return false;
  }

  private void moveToRestart(int restart) {
    position = restartAt(restart);
    nextRestart = restart;
    keyLength = 0;
    matched = 0;
  }

  private int restartAt(int restart) {
    int offset = bytes.getInt(restartsAt + restart * Integer.BYTES);
    MalformedException.check(
        offset >= 0 && offset <= entriesEnd - start, "a restart lies outside it");
    return start + offset;
  }

  private void readSizes(boolean hasValueOffset) {
    shared = readSize();
    unshared = readSize();
    valueLength = readSize();
    if (hasValueOffset) {
      valueAt = entriesEnd + readSize();
    }
  }

  private int skipKey() {
    MalformedException.check(shared <= keyLength, "a key shares more bytes than there are");
    int from = position;
    skip(unshared);
    keyLength = shared + unshared;
    return from;
  }

  private void assembleKey(int from) {
    if (keyLength > key.length) {
      key = Arrays.copyOf(key, Math.max(keyLength, 2 * key.length));
    }
    bytes.get(from, key, shared, unshared);
  }

  void skip(int length) {
    MalformedException.check(length <= entriesEnd - position, "an entry runs past its end");
    position += length;
  }

  int readSize() {
    if (position < entriesEnd) {
      int first = bytes.get(position);
      if (first >= 0) {
        position++;
        return first;
      }
    }
    long size = readVarint();
    MalformedException.check(size >= 0 && size <= Integer.MAX_VALUE, "a size is past 2 GiB");
    return (int) size;
  }

  long readVarint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      skip(1);
      int next = bytes.get(position - 1);
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw new MalformedException("a varint is longer than ten bytes");
  }

  boolean sharesKeyBytes() {
    return shared > 0;
  }

  /** Holds the key in its first bytes, until the next move. */
  public byte[] keyBuffer() {
    return key;
  }

  /** A copy of the key as it is stored, with its tag if it has one. */
  byte[] storedKey() {
    return Arrays.copyOf(key, keyLength);
  }

  public int userKeyLength() {
    MalformedException.check(keyLength >= TAG_BYTES, "a key is too short to have a tag");
    return keyLength - TAG_BYTES;
  }

  byte[] userKey() {
    return Arrays.copyOf(key, userKeyLength());
  }

  int compareUserKey(byte[] other) {
    return Arrays.compareUnsigned(key, 0, userKeyLength(), other, 0, other.length);
  }

  public long sequence() {
    return Bytes.getLong(key, userKeyLength()) >>> 8;
  }

  public EntryKind kind() {
    return EntryKind.withCode(key[userKeyLength()] & 0xFF);
  }

  int valueOffset() {
    return valueAt;
  }

  /** Returns a copy of the value. */
  public byte[] value() {
    byte[] value = new byte[valueLength];
    bytes.get(valueAt, value, 0, valueLength);
    return value;
  }
}
