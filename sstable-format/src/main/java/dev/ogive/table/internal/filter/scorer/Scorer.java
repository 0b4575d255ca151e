package dev.ogive.table.internal.filter.scorer;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.UnknownFeatureException;

/**
 * Maps any byte string to a score. A key is found only while its score stays what it was when the
 * table was written, so scorers use nothing but integers and IEEE +, -, * and /.
 */
public sealed interface Scorer permits PositionScorer, DensityScorer, NgramScorer, GruScorer {
  int SCORE_BITS = 24;
  int MAX_SCORE = (1 << SCORE_BITS) - 1;

  /** The score of {@code bytes[from, to)}, from 0 to {@link #MAX_SCORE}. */
  int score(byte[] bytes, int from, int to);

  /** How many of a score's high bits can differ between keys. */
  int precisionBits();

  String name();

  long memoryBytes();

  /** Writes the scorer's kind, then its parameters. */
  void write(ByteSink sink);

  /** The scores of {@code count} evenly spaced keys. */
  default int[] scores(KeyList keys, int count) {
    int[] scores = new int[count];
    long step = ((long) keys.size() << 32) / Math.max(1, count);
    for (int i = 0; i < count; i++) {
      int key = (int) ((i * step) >>> 32);
      scores[i] = score(keys.bytes(), keys.from(key), keys.to(key));
    }
    return scores;
  }

  default int[] scores(KeyList keys) {
    return scores(keys, keys.size());
  }

  static Scorer read(ByteSource source) {
    int kind = source.getU8();
    return switch (kind) {
      case PositionScorer.KIND -> PositionScorer.read(source);
      case DensityScorer.KIND -> DensityScorer.read(source);
      case NgramScorer.KIND -> NgramScorer.read(source);
      case GruScorer.KIND -> GruScorer.read(source);
      default -> throw new UnknownFeatureException("filter scorer " + kind);
    };
  }
}
