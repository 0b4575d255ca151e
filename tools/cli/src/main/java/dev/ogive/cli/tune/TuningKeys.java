package dev.ogive.cli.tune;

import dev.ogive.cli.load.InputKeySample;
import dev.ogive.index.internal.BytesTrial;
import dev.ogive.index.internal.IndexTrial;
import dev.ogive.index.internal.LongTrial;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** An even sample of the keys offered, and the mean size of their values. */
public final class TuningKeys {
  private static final int KEYS_PER_VALUE_READ = 61;

  private final InputKeySample sample = new InputKeySample();
  private long offered;
  private long valuesRead;
  private long valueBytes;

  public void add(byte[] key, Supplier<byte[]> value) {
    sample.add(key);
    if (offered++ % KEYS_PER_VALUE_READ == 0) {
      valuesRead++;
      valueBytes += value.get().length;
    }
  }

  public long offered() {
    return offered;
  }

  public int meanValueBytes() {
    return (int) (valueBytes / Math.max(1, valuesRead));
  }

  /** Sorted and distinct. */
  public byte[][] keys() {
    List<byte[]> sorted = new ArrayList<>(sample.keys());
    sorted.sort(Arrays::compareUnsigned);
    List<byte[]> distinct = new ArrayList<>();
    for (int i = 0; i < sorted.size(); i++) {
      if (i == 0 || !Arrays.equals(sorted.get(i - 1), sorted.get(i))) {
        distinct.add(sorted.get(i));
      }
    }
    return distinct.toArray(byte[][]::new);
  }

  /** Keys that all have eight bytes are timed as longs, with the sign flipped to keep the order. */
  public static IndexTrial trial(byte[][] keys) {
    if (Arrays.stream(keys).anyMatch(key -> key.length != Long.BYTES)) {
      return new BytesTrial(keys);
    }
    return new LongTrial(
        Arrays.stream(keys)
            .mapToLong(key -> ByteBuffer.wrap(key).getLong() ^ Long.MIN_VALUE)
            .toArray());
  }
}
