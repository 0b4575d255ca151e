package dev.ogive.table.internal.model.family;

import dev.ogive.table.internal.bytes.HeapSize;
import java.util.Arrays;

/** Straight lines between knots, and level outside them. */
final class Spline implements Model {
  /** The bits of each knot's code, which sort as the codes do and compare without a branch. */
  private final long[] knots;

  /** For each knot, its position and the slope after it. */
  private final float[] lines;

  /** Takes codes that do not fall; of equal ones, the first counts. */
  Spline(double[] codes, double[] positions) {
    long[] bits = new long[codes.length];
    float[] pairs = new float[2 * codes.length];
    int count = 0;
    for (int i = 0, next; i < codes.length; i = next) {
      next = i + 1;
      while (next < codes.length && codes[next] <= codes[i]) {
        next++;
      }
      bits[count] = Double.doubleToRawLongBits(codes[i]);
      pairs[2 * count] = (float) positions[i];
      if (next < codes.length) {
        pairs[2 * count + 1] =
            (float) ((positions[next] - positions[i]) / (codes[next] - codes[i]));
      }
      count++;
    }
    knots = Arrays.copyOf(bits, count);
    lines = Arrays.copyOf(pairs, 2 * count);
  }

  /** Puts equally many keys between the knots. */
  static Spline fit(Examples examples, int knots) {
    Examples chosen = examples.thinned(knots);
    return new Spline(chosen.codes(), chosen.positions());
  }

  @Override
  public double predict(double code, byte[] key) {
    long bits = Math.max(Double.doubleToRawLongBits(code), knots[0]);
    int knot = 0;
    for (int left = knots.length; left > 1; ) {
      int half = left >>> 1;
      knot += half & ~(int) ((bits - knots[knot + half]) >> 63);
      left -= half;
    }
    double past = Double.longBitsToDouble(bits) - Double.longBitsToDouble(knots[knot]);
    return lines[2 * knot] + lines[2 * knot + 1] * past;
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(8) + 2 * HeapSize.ofArray(knots.length, Long.BYTES);
  }
}
