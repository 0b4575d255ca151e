package dev.ogive.table.internal.model.family;

import dev.ogive.table.internal.bytes.HeapSize;

/**
 * Regression on those that help of: the key, its square, and its logarithm's first three powers.
 */
final class Multivariate implements Model {
  private final double origin;
  private final double[] weights;

  Multivariate(Examples all) {
    Examples examples = all.thinned(4096);
    origin = examples.firstCode();
    double[][] features = new double[5][examples.count()];
    for (int i = 0; i < examples.count(); i++) {
      double x = examples.codes()[i] - origin;
      double log = log2(x);
      features[0][i] = x;
      features[1][i] = x * x;
      features[2][i] = log;
      features[3][i] = log * log;
      features[4][i] = log * log * log;
    }
    weights = LeastSquares.fit(features, examples.positions());
  }

  /** Read from the exponent: quick, within 0.09 of the truth, and the same on every JVM. */
  private static double log2(double x) {
    return (double) Double.doubleToRawLongBits(Math.abs(x) + 1) * 0x1p-52 - Double.MAX_EXPONENT;
  }

  @Override
  public double predict(double code, byte[] key) {
    double x = code - origin;
    double log = log2(x);
    double[] w = weights;
    return w[5] + x * (w[0] + x * w[1]) + log * (w[2] + log * (w[3] + log * w[4]));
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(12) + HeapSize.ofArray(weights.length, Double.BYTES);
  }
}
