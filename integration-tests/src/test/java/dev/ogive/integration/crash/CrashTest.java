package dev.ogive.integration.crash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.integration.crash.Crashes.Tally;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class CrashTest {
  @Test
  void aCrashAtAnyCallOfOneWorkloadKeepsThePromises() {
    assertThat(Crashes.crashEverywhere(3).calls()).isGreaterThan(1000);
  }

  @Test
  @Tag("slow")
  void aCrashAtAnyCallKeepsThePromises() {
    Tally tally = Crashes.crashEverywhere(3).plus(Crashes.crashEverywhere(4));

    System.out.println("Crash points: " + tally);
    assertThat(tally.calls()).isGreaterThan(2000);
  }

  @Test
  @Tag("slow")
  void aFailureOfAnyCallKeepsThePromises() {
    Tally tally = Crashes.failEachCall(2).plus(Crashes.failEachCall(3));

    System.out.println("Failed calls: " + tally);
    assertThat(tally.calls()).isGreaterThan(1000);
  }

  @Test
  void aFailureOfSomeCallsKeepsThePromises() {
    assertThat(Crashes.failCalls(2, 37).calls()).isGreaterThan(20);
  }

  @Test
  void racingSyncsOnAFailingDiskLoseNothingSynced() throws Exception {
    assertThat(SyncRace.run(1)).isPositive();
  }
}
