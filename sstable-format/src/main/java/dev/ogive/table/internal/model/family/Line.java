package dev.ogive.table.internal.model.family;

import dev.ogive.table.internal.bytes.HeapSize;

/**
 * A least-squares line. The slope is rounded before the intercept is fitted, which absorbs that.
 */
public record Line(float slope, double intercept) implements Model {
  static Line fit(Examples examples) {
    double[] codes = examples.codes();
    double[] positions = examples.positions();
    double meanCode = LeastSquares.mean(codes);
    double meanPosition = LeastSquares.mean(positions);
    double covariance = 0;
    double variance = 0;
    for (int i = 0; i < codes.length; i++) {
      covariance += (codes[i] - meanCode) * (positions[i] - meanPosition);
      variance += (codes[i] - meanCode) * (codes[i] - meanCode);
    }
    float slope = variance > 0 ? (float) (covariance / variance) : 0;
    return new Line(slope, meanPosition - slope * meanCode);
  }

  @Override
  public double predict(double code, byte[] key) {
    return intercept + slope * code;
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(12);
  }
}
