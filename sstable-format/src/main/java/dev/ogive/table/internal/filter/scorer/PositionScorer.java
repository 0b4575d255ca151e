package dev.ogive.table.internal.filter.scorer;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.HeapSize;

/** Reads the eight bytes after the common prefix as a number, and scores its place in a range. */
public final class PositionScorer implements Scorer {
  static final int KIND = 1;

  /** One key in this many is left outside each end, so that outliers cannot squeeze the rest. */
  private static final int KEYS_PER_OUTLIER = 1024;

  private final int prefixBytes;
  private final long low;
  private final long span;
  private final int shift;
  private final long scale;

  private PositionScorer(int prefixBytes, long low, long span) {
    this.prefixBytes = prefixBytes;
    this.low = low;
    this.span = span;
    shift = Math.max(0, Integer.SIZE - Long.numberOfLeadingZeros(span));
    scale = (1L << (SCORE_BITS + Integer.SIZE)) / ((span >>> shift) + 1);
  }

  /** Fits the range to sorted keys, of which there is at least one. */
  public static PositionScorer fit(KeyList keys) {
    int prefixBytes = keys.commonPrefix();
    int first = keys.size() / KEYS_PER_OUTLIER;
    int last = keys.size() - 1 - first;
    long low = Bytes.head(keys.bytes(), keys.from(first) + prefixBytes, keys.to(first));
    long high = Bytes.head(keys.bytes(), keys.from(last) + prefixBytes, keys.to(last));
    return new PositionScorer(prefixBytes, low, high - low);
  }

  @Override
  public int score(byte[] bytes, int from, int to) {
    long number = Bytes.head(bytes, Math.min(from + prefixBytes, to), to);
    long offset = number - low;
    if (Long.compareUnsigned(offset, span) > 0) {
      return Long.compareUnsigned(number, low) < 0 ? 0 : MAX_SCORE;
    }
    return (int) (((offset >>> shift) * scale) >>> Integer.SIZE);
  }

  /** The shared loop would spend longer on its calls than on these scores. */
  @Override
  public int[] scores(KeyList keys) {
    int[] places = new int[keys.size()];
    byte[] bytes = keys.bytes();
    for (int i = 0; i < places.length; i++) {
      places[i] = score(bytes, keys.from(i), keys.to(i));
    }
    return places;
  }

  @Override
  public int precisionBits() {
    return SCORE_BITS;
  }

  @Override
  public String name() {
    return "key position";
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(32);
  }

  @Override
  public void write(ByteSink sink) {
    sink.putByte(KIND);
    writeRange(sink);
  }

  void writeRange(ByteSink sink) {
    sink.putU16(prefixBytes);
    sink.putLong(low);
    sink.putLong(span);
  }

  static PositionScorer read(ByteSource source) {
    return new PositionScorer(source.getU16(), source.getLong(), source.getLong());
  }
}
