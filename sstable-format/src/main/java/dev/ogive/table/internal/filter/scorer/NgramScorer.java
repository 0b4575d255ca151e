package dev.ogive.table.internal.filter.scorer;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;

/**
 * A logistic model with one-byte weights. Each byte of the {@link KeyWindow}, and then its end,
 * picks a weight by a hash of its gram: the last three bytes, or the byte and its place.
 */
final class NgramScorer implements Scorer {
  static final int KIND = 3;

  /** Weights count in these parts of one unit of log odds. */
  static final int WEIGHT_SCALE = 16;

  static final int END_OF_KEY = 0xFF;
  private static final int SUM_BITS = 9;

  private final int prefixBytes;
  private final boolean placed;
  private final byte[] weights;

  NgramScorer(int prefixBytes, boolean placed, byte[] weights) {
    this.prefixBytes = prefixBytes;
    this.placed = placed;
    this.weights = weights;
  }

  static int nextGram(int gram, int nextByte, boolean placed) {
    return (placed ? (gram | 0xFF) + 1 : (gram & 0xFFFF) << 8) | (nextByte & 0xFF);
  }

  /** The weight that a gram picks among {@code weights}, a power of two up to 65,536. */
  static int slot(int gram, int weights) {
    return (int) ((gram * 0x9E3779B97F4A7C15L) >>> 48) & (weights - 1);
  }

  @Override
  public int score(byte[] bytes, int from, int to) {
    int start = Math.min(from + prefixBytes, to);
    int length = Math.min(to - start, KeyWindow.MAX_BYTES);
    int skipped = to - start - length;
    int gram = 0;
    int sum = 1 << (SUM_BITS - 1);
    for (int i = 0; i < length; i++) {
      gram = nextGram(gram, bytes[start + i + (i < KeyWindow.END_BYTES ? 0 : skipped)], placed);
      sum += weights[slot(gram, weights.length)];
    }
    sum += weights[slot(nextGram(gram, END_OF_KEY, placed), weights.length)];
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
