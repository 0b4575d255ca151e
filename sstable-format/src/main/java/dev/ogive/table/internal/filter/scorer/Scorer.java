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

  default int[] scores(KeyList keys) {
    int[] scores = new int[keys.size()];
    for (int i = 0; i < scores.length; i++) {
      scores[i] = score(keys.bytes(), keys.from(i), keys.to(i));
    }
    return scores;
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
