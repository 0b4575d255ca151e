package dev.ogive.table.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class EarlyReadsTest {
  private static final int GETS = 100_000;

  private final EarlyReads reads = new EarlyReads();
  private final Random random = new Random(1);

  @Test
  void theyGoOnWhileMostAreUseful() {
    assertThat(shareReadEarly(0.1, reads::countWastedRecord)).isGreaterThan(0.99);
    assertThat(shareReadEarly(0.3, reads::countWastedCell)).isGreaterThan(0.99);
  }

  @Test
  void theyAllButStopWhileMostAreWastedAndThenStartAgain() {
    assertThat(shareReadEarly(0.6, reads::countWastedRecord)).isLessThan(0.01);
    assertThat(shareReadEarly(0.9, reads::countWastedCell)).isLessThan(0.01);
    assertThat(shareReadEarly(0, reads::countWastedCell)).isGreaterThan(0.98);
  }

  private double shareReadEarly(double wastedShare, Runnable countWaste) {
    int early = 0;
    for (int i = 0; i < GETS; i++) {
      if (reads.areWorthwhile()) {
        early++;
        reads.countRead();
        if (random.nextDouble() < wastedShare) {
          countWaste.run();
        }
      }
    }
    return (double) early / GETS;
  }
}
