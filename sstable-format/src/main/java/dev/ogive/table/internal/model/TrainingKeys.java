package dev.ogive.table.internal.model;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import java.util.Arrays;

/**
 * The sample that a model is trained on: about eight keys a page, each carrying the weight of the
 * keys up to the next. A monotone model places the keys in between correctly without seeing them.
 */
public final class TrainingKeys {
  private static final int SAMPLES_PER_PAGE = 8;

  private final int pageWeight;
  private final int sampleWeight;
  private final ByteSink bytes = new ByteSink();
  private int[] starts = new int[17];
  private int[] separatorLengths = new int[17];
  private long[] weightsBefore = new long[17];
  private int count;

  /** Takes the weight that a page should hold on average, in any unit. */
  public TrainingKeys(int pageWeight) {
    this.pageWeight = pageWeight;
    sampleWeight = Math.max(1, pageWeight / SAMPLES_PER_PAGE);
  }

  /** Offers the next key, which shares {@code sharedBytes} with the one before it. */
  public void add(byte[] key, int from, int to, int sharedBytes, int weight) {
    if (count == 0 || weight >= sampleWeight || weight(count - 1, count) >= sampleWeight) {
      if (count + 1 == starts.length) {
        starts = Arrays.copyOf(starts, 2 * count + 1);
        separatorLengths = Arrays.copyOf(separatorLengths, starts.length);
        weightsBefore = Arrays.copyOf(weightsBefore, starts.length);
      }
      bytes.put(key, from, to - from);
      separatorLengths[count] = sharedBytes + 1;
      count++;
      starts[count] = bytes.size();
      weightsBefore[count] = weightsBefore[count - 1];
    }
    addWeight(weight);
  }

  /** Makes the last key heavier. No key counts for more than a page, as it cannot span two. */
  public void addWeight(int weight) {
    weightsBefore[count] =
        Math.min(weightsBefore[count] + weight, weightsBefore[count - 1] + pageWeight);
  }

  public long totalWeight() {
    return weightsBefore[count];
  }

  public void clear() {
    count = 0;
    bytes.truncate(0);
  }

  int pageWeight() {
    return pageWeight;
  }

  int count() {
    return count;
  }

  byte[] bytes() {
    return bytes.array();
  }

  int start(int sample) {
    return starts[sample];
  }

  int end(int sample) {
    return starts[sample + 1];
  }

  /** How many leading bytes of a sample tell it from every key before it. */
  int separatorLength(int sample) {
    return separatorLengths[sample];
  }

  long weight(int from, int to) {
    return weightsBefore[to] - weightsBefore[from];
  }

  int commonPrefix(int a, int b) {
    return Bytes.commonPrefix(bytes(), start(a), end(a), bytes(), start(b), end(b));
  }
}
