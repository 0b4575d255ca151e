package dev.ogive.table.internal.page;

import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import java.nio.ByteBuffer;

/**
 * Takes a key to a cell that holds the file offset of its record, and above that the number of the
 * record's <i>shape</i>: the lengths of its version and its value. Knowing those, a get can make
 * its array and ask for the whole value before the record has arrived.
 *
 * <p>No keys are stored, so a reader checks the record that it is sent to.
 */
public final class PointIndex {
  public static final int NO_RECORD = 0;

  /** For a record of a rare shape, or without a value. */
  public static final int NO_SHAPE = 0;

  static final int MAX_OFFSET_BITS = 30;

  /** Records past this are left out, so that the rest lie in one buffer. */
  public static final int MAX_OFFSET = (1 << MAX_OFFSET_BITS) - 1;

  static final int MAX_SHAPE_BITS = 10;
  private static final int VERSION_BITS = 4;
  private static final int NO_LENGTH = -1;

  private final int wordKeyLength;
  private final int offsetBits;
  private final int[] shapes;
  private final CellTable cells;

  private PointIndex(ByteSource in) {
    int keyLength = in.getU8();
    wordKeyLength = PointHash.takesWords(keyLength) ? keyLength : NO_LENGTH;
    offsetBits = in.getU8();
    int shapeBits = in.getU8();
    MalformedException.check(
        offsetBits > 0 && offsetBits <= MAX_OFFSET_BITS && shapeBits <= MAX_SHAPE_BITS,
        "a width is out of range");
    shapes = new int[1 << shapeBits];
    for (int number = 1; number < shapes.length; number++) {
      shapes[number] = shapeOf(in.getU8() % (1 << VERSION_BITS), in.getU16());
    }
    cells = CellTable.read(in, offsetBits + shapeBits);
  }

  public static PointIndex read(ByteSource in) {
    return new PointIndex(in);
  }

  /** The key's cell; or if it has none, another key's or an empty one. */
  public long cell(long pointHash) {
    return cells.get(pointHash);
  }

  /** Whether two words cover this key, and every record that a cell leads to has one as long. */
  public boolean comparesByWords(byte[] key) {
    return key.length == wordKeyLength;
  }

  /** The file offset of a cell's record, or {@link #NO_RECORD}. */
  public int record(long cell) {
    return (int) cell & ((1 << offsetBits) - 1);
  }

  /** The shape of a cell's record, or {@link #NO_SHAPE}. */
  public int shape(long cell) {
    return shapes[(int) (cell >>> offsetBits) & (shapes.length - 1)];
  }

  /** How many cells lead to a record. */
  public long usedCells() {
    return cells.count((1L << offsetBits) - 1);
  }

  /** Whether the key's cell leads to its record, and all that this index says of that is true. */
  public boolean describes(byte[] key, ByteBuffer file) {
    long cell = cell(PointHash.of(key, 0, key.length));
    int record = record(cell);
    return record != NO_RECORD
        && PointRecord.hasKey(file, record, key)
        && (wordKeyLength == NO_LENGTH || comparesByWords(key))
        && (shape(cell) == NO_SHAPE || shape(cell) == PointRecord.shape(file, record));
  }

  static int shapeOf(int versionBytes, int valueLength) {
    return valueLength << VERSION_BITS | versionBytes;
  }

  public static int versionBytes(int shape) {
    return shape & ((1 << VERSION_BITS) - 1);
  }

  public static int valueLength(int shape) {
    return shape >>> VERSION_BITS;
  }

  public long memoryBytes() {
    return HeapSize.ofObject(16)
        + HeapSize.ofArray(shapes.length, Integer.BYTES)
        + cells.memoryBytes();
  }
}
