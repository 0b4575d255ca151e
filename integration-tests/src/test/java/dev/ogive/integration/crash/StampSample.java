package dev.ogive.integration.crash;

import java.util.Random;

/**
 * Thins out the look-ups of a file's stamp. The store makes one before every change, and nearly all
 * of them fail as that change itself would.
 */
final class StampSample {
  private static final int ONE_IN = 8;

  private final Random random;

  StampSample(long seed) {
    random = new Random(seed);
  }

  boolean skips(String call) {
    return call.startsWith("exists") && random.nextInt(ONE_IN) > 0;
  }
}
