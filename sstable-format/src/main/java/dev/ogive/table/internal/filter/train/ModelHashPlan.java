package dev.ogive.table.internal.filter.train;

import dev.ogive.table.internal.filter.BitArrays;
import dev.ogive.table.internal.filter.ChunkedWords;
import dev.ogive.table.internal.filter.HashFilter;
import dev.ogive.table.internal.filter.LearnedFilter;
import dev.ogive.table.internal.filter.ModelHashFilter;
import dev.ogive.table.internal.filter.scorer.Scorer;

/** A bitmap for a {@link ModelHashFilter}, and the rate that it leaves to the filter behind it. */
final class ModelHashPlan implements FilterPlan {
  private static final int MAX_BITS_PER_KEY = 4;

  private final FilterTarget target;
  private final int keys;
  private final long[] bitmap;
  private final double markedShare;
  private final double backupRate;

  private ModelHashPlan(FilterTarget target, int keys, long[] bitmap, int[] nonKeyScores) {
    this.target = target;
    this.keys = keys;
    this.bitmap = bitmap;
    int shift = ModelHashFilter.shiftFor(bitmap.length);
    int marked = 0;
    for (int score : nonKeyScores) {
      marked += BitArrays.get(bitmap, score >>> shift);
    }
    markedShare = (double) marked / nonKeyScores.length;
    double share = FilterTarget.shareWithMargin(marked, nonKeyScores.length);
    backupRate = Math.min(target.ceiling(), target.rate() / share);
  }

  /** The smallest plan among bitmaps of every power of two that could pay. */
  static ModelHashPlan best(
      FilterTarget target, int precisionBits, int[] keyScores, int[] nonKeyScores) {
    int keys = keyScores.length;
    int bits = Math.min(1 << precisionBits, Integer.highestOneBit(MAX_BITS_PER_KEY * keys));
    long[] bitmap = new long[Math.max(1, bits / Long.SIZE)];
    int shift = ModelHashFilter.shiftFor(bitmap.length);
    for (int score : keyScores) {
      BitArrays.set(bitmap, score >>> shift);
    }
    ModelHashPlan best = new ModelHashPlan(target, keys, bitmap, nonKeyScores);
    while (bitmap.length > 1) {
      bitmap = halved(bitmap);
      ModelHashPlan plan = new ModelHashPlan(target, keys, bitmap, nonKeyScores);
      best = plan.bytes() < best.bytes() ? plan : best;
    }
    return best;
  }

  private static long[] halved(long[] bitmap) {
    long[] half = new long[bitmap.length / 2];
    for (int i = 0; i < half.length; i++) {
      half[i] = mergePairs(bitmap[2 * i]) | (mergePairs(bitmap[2 * i + 1]) << 32);
    }
    return half;
  }

  /** Bit i of the result is set if bit 2i or 2i + 1 of the word is. */
  private static long mergePairs(long word) {
    long bits = (word | (word >>> 1)) & 0x5555555555555555L;
    bits = (bits | (bits >>> 1)) & 0x3333333333333333L;
    bits = (bits | (bits >>> 2)) & 0x0F0F0F0F0F0F0F0FL;
    bits = (bits | (bits >>> 4)) & 0x00FF00FF00FF00FFL;
    bits = (bits | (bits >>> 8)) & 0x0000FFFF0000FFFFL;
    return (bits | (bits >>> 16)) & 0xFFFFFFFFL;
  }

  @Override
  public double bytes() {
    return (double) Long.BYTES * bitmap.length + target.estimatedBytes(keys, backupRate);
  }

  @Override
  public double expectedRate() {
    return markedShare * backupRate;
  }

  @Override
  public LearnedFilter build(Scorer scorer, int[] scores, long[] hashes) {
    HashFilter backup = target.hashFilter(hashes, 0, keys, backupRate);
    return new ModelHashFilter(
        scorer, ChunkedWords.copyOf(bitmap), keys, (float) backupRate, backup);
  }
}
