package dev.ogive.table.internal.page;

import static dev.ogive.table.internal.page.PointIndex.NO_SHAPE;

import dev.ogive.table.internal.bytes.ByteSink;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Collects where keys went, and writes a {@link PointIndex}. It can do that once. */
public final class PointIndexBuilder {
  /** Each bit of a cell sends more keys to the next level, so it must give 1 key in 50 a shape. */
  private static final int KEYS_PER_KEY_GAINED = 50;

  /** Keeps the list of shapes under a tenth of a byte a key. */
  private static final int KEYS_PER_SHAPE = 64;

  private long[] hashes = new long[64];
  private int[] offsets = new int[64];
  private int[] shapes = new int[64];
  private int count;

  /** The length of every key, or 0 if they differ. */
  private int keyLength;

  /** Adds the record at {@code record} in a page without a prefix, and {@code offset} in a file. */
  public void add(long pointHash, ByteBuffer page, int record, long offset) {
    int length = PointRecord.keyLength(page, record);
    keyLength = count == 0 || length == keyLength ? length : 0;
    add(pointHash, offset, PointRecord.shape(page, record));
  }

  /** Offsets ascend. */
  void add(long pointHash, long offset, int shape) {
    if (offset > PointIndex.MAX_OFFSET) {
      return;
    }
    if (count == hashes.length) {
      hashes = Arrays.copyOf(hashes, count + count / 2);
      offsets = Arrays.copyOf(offsets, hashes.length);
      shapes = Arrays.copyOf(shapes, hashes.length);
    }
    hashes[count] = pointHash;
    offsets[count] = (int) offset;
    shapes[count++] = shape;
  }

  public void writeTo(ByteSink out) {
    int largestOffset = count == 0 ? 0 : offsets[count - 1];
    int offsetBits =
        Math.max(
            CellTableWriter.MIN_CELL_BITS,
            Integer.SIZE - Integer.numberOfLeadingZeros(largestOffset));
    int[] uses = new int[Arrays.stream(shapes, 0, count).max().orElse(NO_SHAPE) + 1];
    Arrays.stream(shapes, 0, count).forEach(shape -> uses[shape]++);
    int[] commonest =
        IntStream.range(NO_SHAPE + 1, uses.length)
            .filter(shape -> uses[shape] > 0)
            .boxed()
            .sorted(Comparator.comparingInt(shape -> -uses[shape]))
            .mapToInt(Integer::intValue)
            .toArray();
    int shapeBits = shapeBits(commonest, uses, CellTableWriter.MAX_CELL_BITS - offsetBits);

    out.putByte(keyLength <= 0xFF ? keyLength : 0);
    out.putByte(offsetBits);
    out.putByte(shapeBits);
    char[] numbers = new char[uses.length];
    for (int number = 1; number < 1 << shapeBits; number++) {
      int shape = number <= commonest.length ? commonest[number - 1] : NO_SHAPE;
      numbers[shape] = (char) number;
      out.putByte(PointIndex.versionBytes(shape));
      out.putU16(PointIndex.valueLength(shape));
    }
    new CellTableWriter(
            hashes,
            key -> (long) numbers[shapes[key]] << offsetBits | offsets[key],
            offsetBits + shapeBits)
        .write(count, out);
  }

  private int shapeBits(int[] commonest, int[] uses, int spareBits) {
    int best = 0;
    long bestGain = 0;
    int most = Math.min(spareBits, PointIndex.MAX_SHAPE_BITS);
    for (int bits = 1; bits <= most && 1 << bits <= 2 + count / KEYS_PER_SHAPE; bits++) {
      long shaped = Arrays.stream(commonest).limit((1 << bits) - 1).map(shape -> uses[shape]).sum();
      long gain = shaped * KEYS_PER_KEY_GAINED - (long) bits * count;
      if (gain > bestGain) {
        bestGain = gain;
        best = bits;
      }
    }
    return best;
  }
}
