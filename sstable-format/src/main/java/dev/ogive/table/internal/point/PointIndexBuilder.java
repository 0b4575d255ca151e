package dev.ogive.table.internal.point;

import dev.ogive.table.internal.bytes.ByteSink;
import java.util.Arrays;

/** Collects where keys went, and writes a {@link PointIndex}. It can do that once. */
public final class PointIndexBuilder {
  private long[] hashes = new long[64];
  private int[] offsets = new int[64];
  private int count;

  /** Takes a key's hash and the file offset of its newest record. Offsets ascend. */
  public void add(long hash, long offset) {
    if (offset > PointIndex.MAX_OFFSET) {
      return;
    }
    if (count == hashes.length) {
      hashes = Arrays.copyOf(hashes, count + count / 2);
      offsets = Arrays.copyOf(offsets, hashes.length);
    }
    hashes[count] = hash;
    offsets[count++] = (int) offset;
  }

  public void writeTo(ByteSink out) {
    int largestOffset = count == 0 ? 0 : offsets[count - 1];
    int offsetBits =
        Math.max(
            CellTableWriter.MIN_CELL_BITS,
            Integer.SIZE - Integer.numberOfLeadingZeros(largestOffset));
    out.putByte(offsetBits);
    new CellTableWriter(hashes, key -> offsets[key], offsetBits).write(count, out);
  }
}
