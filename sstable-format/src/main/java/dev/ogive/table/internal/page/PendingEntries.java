package dev.ogive.table.internal.page;

import dev.ogive.table.internal.bytes.ByteSink;
import java.util.Arrays;

/** Entries that wait for a model to give them pages. */
public final class PendingEntries {
  /** Each entry is its key, its varint version and its value, as a record ends. */
  private final ByteSink bytes = new ByteSink();

  private int[] starts = new int[65];
  private int[] keyEnds = new int[65];
  private byte[] tags = new byte[65];
  private int count;
  private final boolean selfContained;

  /** Self-contained records hold their value's length, for a point index. */
  public PendingEntries(boolean selfContained) {
    this.selfContained = selfContained;
  }

  /** Appends an entry, and returns the offset in {@link #bytes} for the caller to put its value. */
  public int add(byte[] key, int keyLength, long hash, long sequence, int kind, int valueLength) {
    if (count + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count + 1);
      keyEnds = Arrays.copyOf(keyEnds, starts.length);
      tags = Arrays.copyOf(tags, starts.length);
    }
    bytes.put(key, 0, keyLength);
    keyEnds[count] = bytes.size();
    tags[count] = (byte) hash;
    boolean sized = selfContained && kind == PageRecord.VALUE;
    bytes.putVarint(sequence << PageRecord.KIND_BITS | (sized ? PageRecord.SIZED_VALUE : kind));
    if (sized) {
      bytes.putU16(valueLength);
    }
    int value = bytes.reserve(valueLength);
    starts[++count] = bytes.size();
    return value;
  }

  public byte[] bytes() {
    return bytes.array();
  }

  byte[] tags() {
    return tags;
  }

  /** Whether an entry has its value in its record, as opposed to a tombstone or a pointer. */
  public boolean isSizedValue(int entry) {
    int kind = bytes.array()[keyEnds[entry]] & ((1 << PageRecord.KIND_BITS) - 1);
    return kind == PageRecord.SIZED_VALUE;
  }

  public int count() {
    return count;
  }

  public int sizeBytes() {
    return starts[count];
  }

  /** Where an entry, and so its key, starts. For {@link #count}, where the last one ends. */
  public int start(int entry) {
    return starts[entry];
  }

  public int keyEnd(int entry) {
    return keyEnds[entry];
  }

  /** Whether an entry is an older version of the one before it. */
  public boolean repeatsKey(int entry) {
    byte[] all = bytes.array();
    return entry > 0
        && Arrays.equals(
            all, starts[entry - 1], keyEnds[entry - 1], all, starts[entry], keyEnds[entry]);
  }

  public void clear() {
    count = 0;
    bytes.truncate(0);
  }
}
