package dev.ogive.cli.load;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Keeps each key with the same chance, which halves whenever the sample outgrows its room. */
public final class InputKeySample {
  private static final long MAX_BYTES = 24 << 20;
  private static final int OVERHEAD_BYTES = 32;

  private final SplittableRandom random = new SplittableRandom(0);
  private final List<byte[]> keys = new ArrayList<>();
  private double chance = 1;
  private long bytes;

  public void add(byte[] key) {
    if (random.nextDouble() < chance) {
      keys.add(key);
      bytes += OVERHEAD_BYTES + key.length;
    }
    if (bytes > MAX_BYTES) {
      chance /= 2;
      keys.removeIf(kept -> random.nextBoolean());
      bytes = keys.stream().mapToLong(kept -> OVERHEAD_BYTES + kept.length).sum();
    }
  }

  /** In random order, so that any part of it is a fair sample too. */
  public List<byte[]> keys() {
    Collections.shuffle(keys, new Random(0));
    return List.copyOf(keys);
  }
}
