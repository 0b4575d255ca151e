package dev.ogive.benchmarks.filters;

import dev.ogive.benchmarks.data.KeySet;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Keys, the misses that a store sees before it compacts, and other misses to test it on. All misses
 * are distinct and inside the keys' range, so only a filter can rule them out.
 */
record FilterCase(String name, KeySet set, List<byte[]> seen, List<byte[]> unseen) {
  private static final int MAX_UNSEEN = 300_000;
  private static final int KEYS_PER_WITHHELD = 5;

  /** Parses KEYS or KEYS:NON_KEYS, as {@link FilterSuite} describes them. */
  static FilterCase of(String description, int generatedKeys, int seenMisses) throws IOException {
    String[] parts = description.split(":", 2);
    KeySet set = KeySet.of(parts[0], generatedKeys);
    Random random = new Random(3);
    KeySet absent;
    if (parts.length == 1) {
      List<byte[]> kept = new ArrayList<>();
      List<byte[]> withheld = new ArrayList<>();
      set.keys()
          .forEach(key -> (random.nextInt(KEYS_PER_WITHHELD) == 0 ? withheld : kept).add(key));
      set = new KeySet(set.name(), kept);
      absent = new KeySet("withheld keys", withheld);
    } else if (parts[1].equals("uniform")) {
      absent = uniform(set, seenMisses + 2 * MAX_UNSEEN, random);
    } else {
      absent = KeySet.of(parts[1], generatedKeys);
    }
    List<byte[]> misses = new ArrayList<>(missesAmong(absent, set).toList());
    if (misses.size() < 2 * seenMisses) {
      throw new IOException(description + " has only " + misses.size() + " misses in range");
    }
    Collections.shuffle(misses, random);
    return new FilterCase(
        set.name() + " / " + absent.name(),
        set,
        misses.subList(0, seenMisses),
        misses.subList(seenMisses, Math.min(misses.size(), seenMisses + MAX_UNSEEN)));
  }

  private static Stream<byte[]> missesAmong(KeySet candidates, KeySet set) {
    byte[] first = set.keys().get(0);
    byte[] last = set.keys().get(set.keys().size() - 1);
    return candidates.keys().stream()
        .filter(key -> Arrays.compareUnsigned(first, key) < 0)
        .filter(key -> Arrays.compareUnsigned(key, last) < 0 && !set.contains(key));
  }

  private static KeySet uniform(KeySet set, int draws, Random random) throws IOException {
    if (set.keys().stream().anyMatch(key -> key.length != Long.BYTES || key[0] < 0)) {
      throw new IOException("Uniform non-keys need keys that are numbers below 2^63");
    }
    long first = ByteBuffer.wrap(set.keys().get(0)).getLong();
    long last = ByteBuffer.wrap(set.keys().get(set.keys().size() - 1)).getLong();
    return new KeySet(
        "uniform",
        random.longs(draws, first, last).sorted().distinct().mapToObj(KeySet::number).toList());
  }

  double bitsPerKey(long bytes) {
    return 8.0 * bytes / set.keys().size();
  }
}
