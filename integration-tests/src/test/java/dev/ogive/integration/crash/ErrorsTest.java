package dev.ogive.integration.crash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.integration.crash.Crashes.Tally;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ErrorsTest {
  @Test
  void anErrorAtSomePointsLosesNothing() {
    assertThat(Errors.throwAtPoints(3, 251).calls()).isGreaterThan(20);
  }

  @Test
  @Tag("slow")
  void anErrorAtManyPointsLosesNothing() {
    Tally tally = Errors.throwAtPoints(3, 5).plus(Errors.throwAtPoints(4, 7));

    System.out.println("Errors thrown: " + tally);
    assertThat(tally.calls()).isGreaterThan(1000);
  }
}
