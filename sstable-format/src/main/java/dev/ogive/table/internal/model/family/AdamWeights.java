package dev.ogive.table.internal.model.family;

import java.util.SplittableRandom;

/** Weights, their gradient, and the moments by which the Adam optimiser moves them. */
public final class AdamWeights {
  private static final float MEAN_DECAY = 0.9f;
  private static final float SQUARE_DECAY = 0.99f;
  private static final float EPSILON = 1e-4f;

  public final float[] values;
  public final float[] gradient;
  private final float[] mean;
  private final float[] meanSquare;

  public AdamWeights(int count, float firstSpread, SplittableRandom random) {
    values = new float[count];
    gradient = new float[count];
    mean = new float[count];
    meanSquare = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) (2 * random.nextDouble() - 1) * firstSpread;
    }
  }

  /** Moves the first {@code count} weights against the gradient, and clears theirs. */
  public void descend(int count, float step) {
    for (int i = 0; i < count; i++) {
      mean[i] = MEAN_DECAY * mean[i] + (1 - MEAN_DECAY) * gradient[i];
      meanSquare[i] = SQUARE_DECAY * meanSquare[i] + (1 - SQUARE_DECAY) * gradient[i] * gradient[i];
      values[i] -= step * mean[i] / ((float) Math.sqrt(meanSquare[i]) + EPSILON);
      gradient[i] = 0;
    }
  }
}
