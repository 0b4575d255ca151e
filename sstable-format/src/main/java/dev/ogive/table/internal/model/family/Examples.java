package dev.ogive.table.internal.model.family;

import java.util.Arrays;

/**
 * What a model learns from: at least one key, ascending, each with its code and position.
 *
 * @param sharedBytes the prefix of every key, which vector input skips
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Examples(double[] codes, byte[][] keys, int sharedBytes, double[] positions) {
  /** Examples for models that read only the code. */
  public static Examples ofCodes(double[] codes, double[] positions) {
    byte[][] keys = new byte[codes.length][];
    Arrays.fill(keys, Model.NO_BYTES);
    return new Examples(codes, keys, 0, positions);
  }

  public int count() {
    return codes.length;
  }

  /** The examples whose numbers are {@code chosen[from, to)}. */
  public Examples select(int[] chosen, int from, int to) {
    int count = to - from;
    Examples few =
        new Examples(new double[count], new byte[count][], sharedBytes, new double[count]);
    for (int i = 0; i < count; i++) {
      few.codes[i] = codes[chosen[from + i]];
      few.keys[i] = keys[chosen[from + i]];
      few.positions[i] = positions[chosen[from + i]];
    }
    return few;
  }

  /** At most {@code limit} examples, evenly spaced from the first to the last. */
  public Examples thinned(int limit) {
    if (count() <= limit) {
      return this;
    }
    int[] chosen = new int[limit];
    Arrays.setAll(chosen, i -> (int) ((long) i * (count() - 1) / (limit - 1)));
    return select(chosen, 0, limit);
  }

  double firstCode() {
    return codes[0];
  }

  double lastCode() {
    return codes[count() - 1];
  }
}
