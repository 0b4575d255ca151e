package dev.ogive.table.internal.model.family;

import dev.ogive.table.internal.bytes.HeapSize;
import java.util.Arrays;

/** The paper's models for strings: each of a key's first bytes is one input, and 0 past its end. */
final class VectorInput {
  private static final int INPUTS = 16;

  private VectorInput() {}

  static Model fit(Examples all, int hiddenLayers, int width) {
    Examples examples = all.thinned(8192);
    int skipped = examples.sharedBytes();
    if (hiddenLayers == 0) {
      double[][] features = new double[INPUTS][examples.count()];
      for (int i = 0; i < INPUTS; i++) {
        int at = skipped + i;
        Arrays.setAll(features[i], row -> byteAt(examples.keys()[row], at));
      }
      return new Flat(skipped, LeastSquares.fit(features, examples.positions()));
    }
    float[][] inputs = new float[examples.count()][];
    Arrays.setAll(inputs, i -> vector(examples.keys()[i], skipped));
    Network.Targets targets = Network.Targets.of(examples);
    Network network = new Network(inputs, targets.scaled(examples), hiddenLayers, width);
    return new Layered(skipped, network, targets);
  }

  private static int byteAt(byte[] key, int at) {
    return at < key.length ? key[at] & 0xFF : 0;
  }

  private static float[] vector(byte[] key, int skipped) {
    float[] vector = new float[INPUTS];
    for (int i = 0; i < INPUTS; i++) {
      vector[i] = byteAt(key, skipped + i) * (1f / 64) - 1.5f;
    }
    return vector;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Flat(int skipped, double[] weights) implements Model {
    @Override
    public double predict(double code, byte[] key) {
      double sum = weights[INPUTS];
      for (int i = Math.min(INPUTS, key.length - skipped) - 1; i >= 0; i--) {
        sum += weights[i] * (key[skipped + i] & 0xFF);
      }
      return sum;
    }

    @Override
    public long memoryBytes() {
      return HeapSize.ofObject(8) + HeapSize.ofArray(weights.length, Double.BYTES);
    }
  }

  private record Layered(int skipped, Network network, Network.Targets targets) implements Model {
    @Override
    public double predict(double code, byte[] key) {
      return targets.position(network.predict(vector(key, skipped)));
    }

    @Override
    public long memoryBytes() {
      return HeapSize.ofObject(12) + network.memoryBytes() + HeapSize.ofObject(16);
    }
  }
}
