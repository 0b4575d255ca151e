package dev.ogive.table.internal.filter.scorer;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;

/** Scores a key by how many keys lie near it: a histogram with four bits a bucket. */
public final class DensityScorer implements Scorer {
  static final int KIND = 2;
  private static final int LEVEL_BITS = 4;
  private static final int MAX_LEVEL = (1 << LEVEL_BITS) - 1;

  private final PositionScorer position;
  private final byte[] levels;
  private final int shift;

  private DensityScorer(PositionScorer position, byte[] levels) {
    this.position = position;
    this.levels = levels;
    shift = SCORE_BITS - Integer.numberOfTrailingZeros(2 * levels.length);
  }

  /** {@code keyCounts} cuts the range of positions into 2, 4, 8 or more equal buckets. */
  public static DensityScorer of(PositionScorer position, int[] keyCounts) {
    byte[] levels = new byte[keyCounts.length / 2];
    for (int bucket = 0; bucket < keyCounts.length; bucket++) {
      // The end buckets also take all that lies outside the range, where keys are sparse.
      int cap = bucket == 0 || bucket == keyCounts.length - 1 ? 1 : MAX_LEVEL;
      int level = Math.min(cap, Integer.SIZE - Integer.numberOfLeadingZeros(keyCounts[bucket]));
      levels[bucket >>> 1] |= (byte) (level << (LEVEL_BITS * (bucket & 1)));
    }
    return new DensityScorer(position, levels);
  }

  @Override
  public int score(byte[] bytes, int from, int to) {
    return scoreAt(position.score(bytes, from, to));
  }

  @Override
  public int[] scores(KeyList keys) {
    int[] scores = position.scores(keys);
    for (int i = 0; i < scores.length; i++) {
      scores[i] = scoreAt(scores[i]);
    }
    return scores;
  }

  /** The score of a key to which the position scorer gives {@code place}. */
  public int scoreAt(int place) {
    int bucket = place >>> shift;
    int level = (levels[bucket >>> 1] >>> (LEVEL_BITS * (bucket & 1))) & MAX_LEVEL;
    return level << (SCORE_BITS - LEVEL_BITS);
  }

  @Override
  public int precisionBits() {
    return LEVEL_BITS;
  }

  @Override
  public String name() {
    return "key density";
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(12) + position.memoryBytes() + HeapSize.ofArray(levels.length, 1);
  }

  @Override
  public void write(ByteSink sink) {
    sink.putByte(KIND);
    position.writeRange(sink);
    sink.putSized(levels);
  }

  static DensityScorer read(ByteSource source) {
    PositionScorer position = PositionScorer.read(source);
    byte[] levels = source.getSized();
    MalformedException.check(
        Integer.bitCount(levels.length) == 1 && levels.length < 1 << SCORE_BITS,
        "a density model has no such size");
    return new DensityScorer(position, levels);
  }
}
