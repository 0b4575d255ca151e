package dev.ogive.table.internal.page;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.io.MappedBytes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads one page at a time: a {@link PageHead}, then its {@link PageRecord}s. It answers only from
 * bytes that it has copied to the heap and checked there. For one thread.
 *
 * <p>A scan reads a page whole, under the checksum of its block. A get reads only the head and the
 * group of records that its key's tag points to, each under its own checksum.
 */
public final class Page {
  /** The slot of a key that is not in the page. */
  public static final int ABSENT = -1;

  /** A search starts this many slots before the prediction, which may err either way. */
  private static final int SLOTS_BEFORE_PREDICTION = 4;

  /** The records that a get copies on the strength of the prediction alone. */
  private static final int WINDOW_BYTES = 512;

  private static final int BYTES_BEFORE_PREDICTION = 192;

  private final PageHead head = new PageHead();
  private final PageRecord record = new PageRecord();
  private final ReadBuffer stored = new ReadBuffer();

  /** Holds a decompressed page, or the records of a page that is read in parts. */
  private final ReadBuffer records = new ReadBuffer();

  private int length;

  // For a page that is read in parts: where it is, and which of its bytes the record's array holds.
  private long fileOffset;
  private int copiedHeadBytes;
  private int windowStart;
  private int windowEnd;

  /** Reads and checks the whole block at a file offset. */
  public void readWhole(TableInput input, long offset, int blockBytes, int stamp) {
    byte[] block = stored.atLeast(blockBytes);
    input.read(offset, block, blockBytes);
    Block.verify(block, blockBytes, offset);
    if (Block.isPlain(block)) {
      use(block, blockBytes);
    } else {
      int plainBytes = Block.plainBytes(block, blockBytes);
      use(Block.decompress(block, records.atLeast(plainBytes)), plainBytes);
    }
    checkStamp(stamp);
  }

  /** Takes a whole, plain block that has been checked, followed by {@link Block#SLACK_BYTES}. */
  public void use(byte[] block, int blockBytes) {
    head.moveTo(block);
    record.moveTo(block);
    length = blockBytes;
    windowStart = 0;
    head.parse(blockBytes);
  }

  /** A copy of a page that was read whole, for {@link #use}. Its limit is the block's length. */
  public ByteBuffer copy() {
    return ByteBuffer.wrap(Arrays.copyOf(head.bytes, length + Block.SLACK_BYTES), 0, length);
  }

  /**
   * Starts a get on an uncompressed page. Both copies are made before either is looked at, so that
   * the processor waits for them together. Either guess may be wrong, at the cost of another copy.
   *
   * @param headBytes a guess at the length of the head
   * @param predicted a guess at the record's place in the page
   */
  public void copyHeadAndRecordsNear(
      TableInput input, long offset, int blockBytes, int headBytes, int predicted) {
    fileOffset = offset;
    length = blockBytes;
    copyHead(input, Math.min(wholeWords(headBytes), blockBytes));
    windowEnd = 0;
    if (input.isMapped()) { // A system call is too dear to spend on a guess.
      int from =
          Math.max(0, Math.min(predicted - BYTES_BEFORE_PREDICTION, blockBytes - WINDOW_BYTES));
      copyWindow(input, from, Math.min(from + WINDOW_BYTES, blockBytes));
    }
  }

  /** Checks the head that was copied, after reading it again if it is longer than was guessed. */
  public void checkHead(TableInput input, int stamp) {
    head.parse(length);
    if (head.end > copiedHeadBytes) {
      copyHead(input, wholeWords(head.end));
      head.parse(copiedHeadBytes);
    }
    MalformedException.check(
        head.hasGroups()
            && head.checksum(fileOffset) == Bytes.getInt(head.bytes, head.end - Integer.BYTES),
        "the checksum of its head does not match");
    checkStamp(stamp);
  }

  private void copyHead(TableInput input, int bytes) {
    head.moveTo(stored.atLeast(bytes));
    copiedHeadBytes = bytes;
    input.read(fileOffset, head.bytes, bytes);
  }

  /** Copies at least the bytes {@code [from, to)}. Whole, aligned words are the quickest. */
  private void copyWindow(TableInput input, int from, int to) {
    windowEnd = wholeWords(to);
    windowStart = Math.min(from & -Long.BYTES, windowEnd - MappedBytes.MIN_BULK_BYTES);
    record.moveTo(records.atLeast(windowEnd - windowStart));
    input.read(fileOffset + windowStart, record.bytes, windowEnd - windowStart);
  }

  private static int wholeWords(int bytes) {
    return (bytes + Long.BYTES - 1) & -Long.BYTES;
  }

  private void checkStamp(int stamp) {
    MalformedException.check(head.stamp() == stamp, "it belongs to another table");
  }

  /** The {@link Stamps stamp} that the page carries. */
  public int stamp() {
    return head.stamp();
  }

  public int count() {
    return head.count;
  }

  public int prefixLength() {
    return head.prefixLength;
  }

  public void copyPrefix(byte[] key) {
    System.arraycopy(head.bytes, head.prefixAt, key, 0, head.prefixLength);
  }

  /** The record that was read last. */
  public PageRecord record() {
    return record;
  }

  /** Reads a record of a page that was read whole. */
  public PageRecord read(int slot) {
    int from = head.recordAt(slot);
    int to = head.offset(slot + 1);
    MalformedException.check(from >= head.end && from < to && to <= length, "a record is astray");
    record.parse(from - windowStart, to - windowStart);
    return record;
  }

  private void checkGroup(TableInput input, int slot) {
    int from = head.offset(head.groupStart(slot));
    int to = head.offset(head.groupEnd(slot));
    MalformedException.check(from >= head.end && from < to && to <= length, "a record is astray");
    if (from < windowStart || to > windowEnd) {
      copyWindow(input, from, to);
    }
    record.checkGroup(from - windowStart, to - windowStart, fileOffset + from, head.stamp());
  }

  /** Reads a slot's record, and compares its key with one that has the page's prefix. */
  private int compare(@Nullable TableInput unread, int slot, byte[] key) {
    if (unread != null) {
      checkGroup(unread, slot);
    }
    return read(slot).compareSuffix(key, head.prefixLength);
  }

  /**
   * Finds the key's newest version up to a sequence, and leaves it in {@link #record}. Returns its
   * slot, or {@link #ABSENT}.
   *
   * @param unread where the records are after {@link #checkHead}; null for a whole page
   */
  public int find(@Nullable TableInput unread, byte[] key, long hash, long newest, int guess) {
    byte tag = (byte) hash;
    int slot = head.comparePrefix(key) == 0 ? anyVersion(unread, key, tag, guess) : ABSENT;
    // A key's versions are neighbours, so they show as equal tags.
    if (slot == ABSENT || (record.sequence() <= newest && !head.hasTag(slot - 1, tag))) {
      return slot;
    }
    slot = gallop(unread, key, newest, slot);
    return slot < head.count && compare(unread, slot, key) == 0 ? slot : ABSENT;
  }

  /** Tries the slots with the key's tag, upwards from the guess and then downwards. */
  private int anyVersion(@Nullable TableInput unread, byte[] key, byte tag, int guess) {
    int start = Math.max(0, guess - SLOTS_BEFORE_PREDICTION);
    boolean upwards = true;
    int slot = head.nextWithTag(start, tag);
    while (upwards || slot >= 0) {
      int order = slot < 0 ? 1 : compare(unread, slot, key);
      if (order == 0) {
        return slot;
      } else if (order > 0) {
        slot = head.previousWithTag((upwards ? start : slot) - 1, tag);
        upwards = false;
      } else if (upwards) {
        slot = head.nextWithTag(slot + 1, tag);
      } else {
        break;
      }
    }
    return ABSENT;
  }

  /** In a whole page, the first slot whose key is at or after {@code key}, or else the count. */
  public int lowerBound(byte[] key, int guess) {
    int order = head.comparePrefix(key);
    if (order != 0) {
      return order > 0 ? 0 : head.count;
    }
    return gallop(null, key, Long.MAX_VALUE, guess);
  }

  /** The first slot that is neither below the key nor too new. Steps out from a guess, doubling. */
  private int gallop(@Nullable TableInput unread, byte[] key, long newest, int guess) {
    int low = 0;
    int high = head.count;
    int middle = guess;
    for (int reach = 1; low < high; reach = Math.min(2 * reach, high)) {
      int order = compare(unread, middle, key);
      if (order < 0 || (order == 0 && record.sequence() > newest)) {
        low = middle + 1;
        middle = Math.min(middle + reach, (low + high) >>> 1);
      } else {
        high = middle;
        middle = Math.max(middle - reach, (low + high) >>> 1);
      }
    }
    return low;
  }

  /**
   * Reads the one record that a point index leads to, without its page's head. Returns whether it
   * is this key's; if so, it has been checked and is in {@link #record}.
   *
   * @param room how many bytes the file's pages have from this offset on
   * @param valueBytes a guess; if it is too low, the record is read twice
   */
  public boolean readAlone(
      TableInput input, long offset, int room, int stamp, byte[] key, int valueBytes) {
    fileOffset = offset & -Long.BYTES;
    int from = (int) (offset - fileOffset);
    int fields = Integer.BYTES + PageRecord.MAX_FIELD_BYTES + key.length;
    copyWindow(input, from, from + Math.min(room, fields + valueBytes));
    int size = parseAlone(from);
    if (from + size > windowEnd && size <= room) {
      copyWindow(input, from, from + size);
      size = parseAlone(from);
    }
    if (from + size > windowEnd || record.compareSuffix(key, 0) != 0) {
      return false;
    }
    record.checkGroup(from - windowStart, from - windowStart + size, offset, stamp);
    return true;
  }

  /** Returns the size of the record at {@code from}, with its checksum. */
  private int parseAlone(int from) {
    int at = from - windowStart;
    return record.parseSized(at + Integer.BYTES, windowEnd - windowStart) - at;
  }
}
