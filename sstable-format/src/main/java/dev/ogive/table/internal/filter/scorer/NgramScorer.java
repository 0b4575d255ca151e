package dev.ogive.table.internal.filter.scorer;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;

/**
 * A logistic model with one-byte weights. The {@link KeyWindow} is padded with zeros to whole words
 * and one byte more. Each byte then picks a weight by a hash of its gram: the last three bytes, or
 * the byte and its place. Whole words spare the loop over bytes, whose end is hard to predict.
 */
final class NgramScorer implements Scorer {
  static final int KIND = 3;

  /** Weights count in these parts of one unit of log odds. */
  static final int WEIGHT_SCALE = 16;

  private static final int SUM_BITS = 9;

  private final int prefixBytes;
  private final boolean placed;
  private final byte[] weights;

  NgramScorer(int prefixBytes, boolean placed, byte[] weights) {
    this.prefixBytes = prefixBytes;
    this.placed = placed;
    this.weights = weights;
  }

  /** The weight that the lowest byte of {@code recent} picks among a power of two up to 65,536. */
  static int slot(long recent, int place, boolean placed, int weights) {
    int gram = placed ? ((int) recent & 0xFF) | (place << 8) : (int) recent & 0xFFFFFF;
    return ((gram * 0x9E3779B1) >>> 16) & (weights - 1);
  }

  @Override
  public int score(byte[] bytes, int from, int to) {
    byte[] weights = this.weights;
    int size = weights.length;
    boolean placed = this.placed;
    int at = Math.min(from + prefixBytes, to);
    int place = 0;
    long previous = 0;
    int sum = 1 << (SUM_BITS - 1);
    while (at < to) {
      long word = Bytes.head(bytes, at, to);
      sum += weights[slot((previous << 8) | (word >>> 56), place, placed, size)];
      sum += weights[slot((previous << 16) | (word >>> 48), place + 1, placed, size)];
      sum += weights[slot(word >>> 40, place + 2, placed, size)];
      sum += weights[slot(word >>> 32, place + 3, placed, size)];
      sum += weights[slot(word >>> 24, place + 4, placed, size)];
      sum += weights[slot(word >>> 16, place + 5, placed, size)];
      sum += weights[slot(word >>> 8, place + 6, placed, size)];
      sum += weights[slot(word, place + 7, placed, size)];
      previous = word;
      place += Long.BYTES;
      at += Long.BYTES;
      at = place == KeyWindow.END_BYTES ? Math.max(at, to - KeyWindow.END_BYTES) : at;
    }
    sum += weights[slot(previous << 8, place, placed, size)];
    return Math.max(0, Math.min((1 << SUM_BITS) - 1, sum)) << (SCORE_BITS - SUM_BITS);
  }

  @Override
  public int precisionBits() {
    return SUM_BITS;
  }

  @Override
  public String name() {
    return placed ? "placed bytes" : "3-grams";
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(9) + HeapSize.ofArray(weights.length, 1);
  }

  @Override
  public void write(ByteSink sink) {
    sink.putByte(KIND);
    sink.putU16(prefixBytes);
    sink.putByte(placed ? 1 : 0);
    sink.putSized(weights);
  }

  static NgramScorer read(ByteSource source) {
    int prefixBytes = source.getU16();
    int placed = source.getU8();
    byte[] weights = source.getSized();
    MalformedException.check(
        placed <= 1 && Integer.bitCount(weights.length) == 1, "an n-gram model has no such shape");
    return new NgramScorer(prefixBytes, placed == 1, weights);
  }
}
