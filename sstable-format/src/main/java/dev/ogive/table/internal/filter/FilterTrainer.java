package dev.ogive.table.internal.filter;

import dev.ogive.table.FilterOptions;
import dev.ogive.table.internal.bytes.ByteSink;
import java.util.ArrayList;
import java.util.List;

/** Takes a table's keys, and makes its filter section. */
public final class FilterTrainer {
  private static final int CHUNK_KEYS = 4096;
  private static final double RATE_MARGIN = 0.94;

  private final double rate;
  private final List<long[]> hashes = new ArrayList<>();
  private int keys;

  /** {@code nonKeys} are look-ups that missed. They may repeat, lie out of range, or be keys. */
  public FilterTrainer(FilterOptions options, List<byte[]> nonKeys) {
    rate = options.falsePositiveRate();
  }

  /** Takes each distinct key once, in ascending order, with its {@code KeyHash}. */
  public void add(byte[] bytes, int offset, int length, long hash) {
    if (keys % CHUNK_KEYS == 0) {
      hashes.add(new long[CHUNK_KEYS]);
    }
    hashes.get(keys / CHUNK_KEYS)[keys % CHUNK_KEYS] = hash;
    keys++;
  }

  /** Returns the section that {@link KeyFilter#read} parses. */
  public byte[] finish() {
    BlockedBloom bloom = BlockedBloom.sized(keys, rate * RATE_MARGIN);
    for (int i = 0; i < keys; i++) {
      bloom.add(hashes.get(i / CHUNK_KEYS)[i % CHUNK_KEYS]);
    }
    ByteSink sink = new ByteSink();
    sink.putByte(FilterSection.BLOOM);
    sink.putInt(Float.floatToIntBits((float) rate));
    bloom.write(sink);
    return sink.toArray();
  }
}
