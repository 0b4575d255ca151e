package dev.ogive.table.internal.filter;

import dev.ogive.table.FilterOptions;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.filter.train.FilterTrainer;
import java.util.Arrays;
import java.util.List;

/** Builds and measures filters for tests. */
public final class Filters {
  private Filters() {}

  public static byte[] section(FilterTrainer trainer, List<byte[]> keys) {
    for (byte[] key : keys) {
      // Keys arrive in the middle of a larger buffer, as they do from a table's writer.
      byte[] buffer = new byte[key.length + 12 + (key.length % 3) * 8];
      Arrays.fill(buffer, (byte) '7');
      System.arraycopy(key, 0, buffer, 9, key.length);
      trainer.add(buffer, 9, key.length, KeyHash.of(key));
    }
    return trainer.finish();
  }

  public static KeyFilter train(
      FilterOptions.Builder options, List<byte[]> keys, List<byte[]> nonKeys) {
    return KeyFilter.read(section(new FilterTrainer(options.build(), nonKeys), keys));
  }

  static boolean passes(KeyFilter filter, byte[] key) {
    return filter.mayContain(key, KeyHash.of(key));
  }

  public static double rate(KeyFilter filter, List<byte[]> probes) {
    return (double) probes.stream().filter(key -> passes(filter, key)).count() / probes.size();
  }

  public static double bitsPerKey(KeyFilter filter, List<byte[]> keys) {
    return 8.0 * filter.memoryBytes() / keys.size();
  }
}
