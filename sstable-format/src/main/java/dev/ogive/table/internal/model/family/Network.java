package dev.ogive.table.internal.model.family;

import dev.ogive.table.internal.bytes.HeapSize;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.TreeSet;

/**
 * Fully connected ReLU layers and one linear output, for inputs and targets near [0, 1]. A layer's
 * weights are its biases, and then a row for each input.
 */
final class Network {
  private static final int BATCH = 16;
  private static final int MAX_STEPS = 1500;
  private static final float FIRST_STEP = 0.02f;

  private final float[][] layers;
  private final int width;

  /** Trains by Adam on the squared error, from a fixed seed. */
  Network(float[][] inputs, float[] targets, int hiddenLayers, int width) {
    this.width = width;
    SplittableRandom random = new SplittableRandom(1);
    AdamWeights[] weights = new AdamWeights[hiddenLayers + 1];
    layers = new float[weights.length][];
    for (int layer = 0; layer < layers.length; layer++) {
      int fanIn = layer == 0 ? inputs[0].length : width;
      float spread = (float) Math.sqrt(3.0 / fanIn);
      weights[layer] = new AdamWeights((fanIn + 1) * outputs(layer), spread, random);
      layers[layer] = weights[layer].values;
    }
    // Each unit of the first layer starts with its bend on a key, so that none starts dead.
    for (int unit = 0; unit < width; unit++) {
      layers[0][unit] -= sums(0, inputs[(2 * unit + 1) * inputs.length / (2 * width)])[unit];
    }
    int steps = Math.min(MAX_STEPS, 4 * inputs.length);
    for (int step = 0; step < steps; step++) {
      for (int i = 0; i < BATCH; i++) {
        int example = random.nextInt(inputs.length);
        backPropagate(weights, 0, inputs[example], targets[example]);
      }
      for (AdamWeights layer : weights) {
        layer.descend(layer.values.length, FIRST_STEP * (steps - step) / steps);
      }
    }
  }

  private int outputs(int layer) {
    return layer == layers.length - 1 ? 1 : width;
  }

  private float[] sums(int layer, float[] input) {
    float[] weights = layers[layer];
    float[] sums = Arrays.copyOf(weights, outputs(layer));
    for (int i = 0; i < input.length; i++) {
      for (int unit = 0; unit < sums.length; unit++) {
        sums[unit] += input[i] * weights[(i + 1) * sums.length + unit];
      }
    }
    return sums;
  }

  private static float[] rectified(float[] sums) {
    for (int unit = 0; unit < sums.length; unit++) {
      sums[unit] = (sums[unit] + Math.abs(sums[unit])) * 0.5f;
    }
    return sums;
  }

  /** Adds one example to the gradients from this layer on, and returns that of its input. */
  private float[] backPropagate(AdamWeights[] weights, int layer, float[] input, float target) {
    float[] sums = sums(layer, input);
    float[] blame =
        layer == layers.length - 1
            ? new float[] {sums[0] - target}
            : backPropagate(weights, layer + 1, rectified(sums), target);
    float[] gradient = weights[layer].gradient;
    float[] inputBlame = new float[input.length];
    for (int unit = 0; unit < blame.length; unit++) {
      gradient[unit] += blame[unit];
      for (int i = 0; i < input.length; i++) {
        int weight = (i + 1) * blame.length + unit;
        gradient[weight] += blame[unit] * input[i];
        inputBlame[i] += input[i] > 0 ? blame[unit] * layers[layer][weight] : 0;
      }
    }
    return inputBlame;
  }

  private float[] sumsAt(int lastLayer, float[] input) {
    float[] sums = sums(0, input);
    for (int layer = 1; layer <= lastLayer; layer++) {
      sums = sums(layer, rectified(sums));
    }
    return sums;
  }

  float predict(float... input) {
    return sumsAt(layers.length - 1, input)[0];
  }

  /** With one input: 0, 1, and each input between them at which a unit turns on or off. */
  float[] bends() {
    TreeSet<Float> bends = new TreeSet<>(Arrays.asList(0f, 1f));
    for (int layer = 0; layer < layers.length - 1; layer++) {
      Float[] known = bends.toArray(Float[]::new);
      for (int i = 1; i < known.length; i++) {
        float[] left = sumsAt(layer, new float[] {known[i - 1]});
        float[] right = sumsAt(layer, new float[] {known[i]});
        for (int unit = 0; unit < width; unit++) {
          if (left[unit] * right[unit] < 0) {
            float share = left[unit] / (left[unit] - right[unit]);
            bends.add(known[i - 1] + share * (known[i] - known[i - 1]));
          }
        }
      }
    }
    float[] sorted = new float[bends.size()];
    int count = 0;
    for (float bend : bends) {
      sorted[count++] = bend;
    }
    return sorted;
  }

  /** A network on one input is exactly a spline, so that is the form in which it is kept. */
  static Spline fitAsSpline(Examples examples, int hiddenLayers, int width) {
    double first = examples.firstCode();
    double span = Math.max(1, examples.lastCode() - first);
    float[][] inputs = new float[examples.count()][];
    Arrays.setAll(inputs, i -> new float[] {(float) ((examples.codes()[i] - first) / span)});
    Targets targets = Targets.of(examples);
    Network network = new Network(inputs, targets.scaled(examples), hiddenLayers, width);
    float[] bends = network.bends();
    double[] codes = new double[bends.length];
    double[] positions = new double[bends.length];
    Arrays.setAll(codes, i -> first + bends[i] * span);
    Arrays.setAll(positions, i -> targets.position(network.predict(bends[i])));
    return new Spline(codes, positions);
  }

  long memoryBytes() {
    return HeapSize.ofObject(8)
        + HeapSize.ofArray(layers.length, 4)
        + Arrays.stream(layers).mapToLong(layer -> HeapSize.ofArray(layer.length, 4)).sum();
  }

  /** Maps the examples' positions to [0, 1] and back. */
  record Targets(double first, double span) {
    static Targets of(Examples examples) {
      double first = examples.positions()[0];
      return new Targets(first, Math.max(1, examples.positions()[examples.count() - 1] - first));
    }

    float[] scaled(Examples examples) {
      float[] scaled = new float[examples.count()];
      for (int i = 0; i < scaled.length; i++) {
        scaled[i] = (float) ((examples.positions()[i] - first) / span);
      }
      return scaled;
    }

    double position(float output) {
      return first + output * span;
    }
  }
}
