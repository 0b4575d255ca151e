package dev.ogive.table.internal.model.family;

/** Linear regression on several features, which selects them as it goes. */
final class LeastSquares {
  /** A feature has to explain this share of the remaining error to be worth evaluating. */
  private static final double MIN_GAIN = 0.001;

  /** Below this share of its variance, a feature repeats those already taken. */
  private static final double MIN_NOVELTY = 1e-9;

  private LeastSquares() {}

  /** Returns a weight for each feature, 0 for those not selected, and then the intercept. */
  static double[] fit(double[][] features, double[] targets) {
    int count = features.length;
    double[][] columns = new double[count + 1][];
    double[] means = new double[count + 1];
    for (int i = 0; i <= count; i++) {
      columns[i] = i < count ? features[i] : targets;
      means[i] = mean(columns[i]);
    }
    double[][] moments = new double[count + 1][count + 1];
    double[] variances = new double[count + 1];
    for (int i = 0; i <= count; i++) {
      for (int j = 0; j <= i; j++) {
        for (int row = 0; row < targets.length; row++) {
          moments[i][j] += (columns[i][row] - means[i]) * (columns[j][row] - means[j]);
        }
        moments[j][i] = moments[i][j];
      }
      variances[i] = moments[i][i];
    }
    boolean[] taken = new boolean[count];
    for (int next; (next = mostUseful(moments, variances, taken)) >= 0; ) {
      taken[next] = true;
      eliminate(moments, next);
    }
    double[] weights = new double[count + 1];
    weights[count] = means[count];
    for (int i = 0; i < count; i++) {
      weights[i] = taken[i] ? moments[i][count] : 0;
      weights[count] -= weights[i] * means[i];
    }
    return weights;
  }

  private static int mostUseful(double[][] moments, double[] variances, boolean[] taken) {
    int target = taken.length;
    int best = -1;
    double bestGain = Math.max(MIN_GAIN * moments[target][target], 1e-15 * variances[target]);
    for (int i = 0; i < target; i++) {
      if (!taken[i] && moments[i][i] > MIN_NOVELTY * variances[i]) {
        double gain = moments[i][target] * moments[i][target] / moments[i][i];
        if (gain > bestGain) {
          best = i;
          bestGain = gain;
        }
      }
    }
    return best;
  }

  /** One step of Gauss-Jordan elimination. */
  private static void eliminate(double[][] moments, int pivot) {
    double scale = moments[pivot][pivot];
    for (int column = 0; column < moments.length; column++) {
      moments[pivot][column] /= scale;
    }
    for (int row = 0; row < moments.length; row++) {
      double factor = row == pivot ? 0 : moments[row][pivot];
      for (int column = 0; column < moments.length; column++) {
        moments[row][column] -= factor * moments[pivot][column];
      }
    }
  }

  static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value - values[0];
    }
    return values[0] + sum / values.length;
  }
}
