package dev.ogive.table.internal.filter.train;

import dev.ogive.table.FilterOptions;
import dev.ogive.table.internal.filter.BlockedBloom;
import dev.ogive.table.internal.filter.ConstantFilter;
import dev.ogive.table.internal.filter.HashFilter;

/** The rates that a filter must keep, and what plain filters cost and how they are built. */
record FilterTarget(double rate, double ceiling, boolean compact) {
  /** Hash filters aim a little low, so that the chance of one build or one count stays under. */
  private static final double AIM = 0.94;

  private static final double STANDARD_ERRORS = 1.5;
  private static final double LN_2 = StrictMath.log(2);

  static FilterTarget of(FilterOptions options) {
    double rate = options.falsePositiveRate();
    return new FilterTarget(rate, Math.max(rate, options.rateCeiling()), options.compact());
  }

  /** A cautious estimate of a share from {@code count} among {@code total} held-out non-keys. */
  static double shareWithMargin(double count, int total) {
    return Math.min(1, (count + 1 + STANDARD_ERRORS * Math.sqrt(count + 1)) / total);
  }

  /** A filter of {@code hashes[from, to)} that passes at most {@code passRate} of other hashes. */
  HashFilter hashFilter(long[] hashes, int from, int to, double passRate) {
    if (from == to) {
      return ConstantFilter.EMPTY;
    }
    if (passRate >= 1) {
      return ConstantFilter.OPEN;
    }
    return compact
        ? RibbonSolver.solve(hashes, from, to, AIM * passRate)
        : BlockedBloom.of(hashes, from, to, AIM * passRate);
  }

  /** The least that the plain filter of so many keys takes. */
  long plainBytes(int keys) {
    if (keys == 0 || rate >= 1) {
      return 0;
    }
    return compact
        ? RibbonSolver.bytesFor(keys, AIM * rate)
        : BlockedBloom.bytesFor(keys, AIM * rate);
  }

  /** A quick estimate of a hash filter's size, for comparing plans. */
  double estimatedBytes(double keys, double passRate) {
    if (keys == 0 || passRate >= 1) {
      return 0;
    }
    double halvings = -StrictMath.log(AIM * passRate) / LN_2;
    // Blocks cost a Bloom filter more as its rate falls, and one probe is the fewest it can make.
    double bitsPerKey =
        compact
            ? RibbonSolver.SLOTS_PER_KEY * halvings
            : halvings < 1
                ? -1 / StrictMath.log1p(-AIM * passRate)
                : halvings * (1 / LN_2 + 0.001 * halvings * halvings);
    return keys * bitsPerKey / Byte.SIZE + 80;
  }

  /** The bytes that one key's share of a hash filter shrinks by when its rate grows e times. */
  double bytesPerLogRate() {
    return (compact ? RibbonSolver.SLOTS_PER_KEY : 1 / LN_2) / LN_2 / Byte.SIZE;
  }
}
