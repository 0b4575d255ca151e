package dev.ogive.table.internal.point;

import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;

/**
 * Takes a key's hash to the file offset of the key's newest record. It holds no keys, so it may
 * send an absent key to some other key's record, and the reader compares the two.
 */
public final class PointIndex {
  public static final int NO_RECORD = 0;

  static final int MAX_OFFSET_BITS = 30;

  /** Records further into a file are left out, which keeps cells small. */
  public static final int MAX_OFFSET = (1 << MAX_OFFSET_BITS) - 1;

  private final int offsetMask;
  private final CellTable cells;

  private PointIndex(ByteSource in) {
    int offsetBits = in.getU8();
    MalformedException.check(
        offsetBits > 0 && offsetBits <= MAX_OFFSET_BITS, "a width is out of range");
    offsetMask = (1 << offsetBits) - 1;
    cells = CellTable.read(in, offsetBits);
  }

  public static PointIndex read(ByteSource in) {
    return new PointIndex(in);
  }

  /** The offset of the key's record; for a key that has no cell, another's or NO_RECORD. */
  public int record(long hash) {
    return (int) cells.get(hash) & offsetMask;
  }

  /** How many cells lead to a record. */
  public long usedCells() {
    return cells.count(offsetMask);
  }

  public long memoryBytes() {
    return HeapSize.ofObject(8) + cells.memoryBytes();
  }
}
