package dev.ogive.table.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ReadAdviceTest {
  @Test
  void oneSlowReadInAHundredKeepsItColdAndQuickOnesEndThat() {
    ReadAdvice advice = new ReadAdvice();
    advice.took(1_000);
    assertThat(advice.isCold()).isFalse();
    for (int read = 0; read < 5_000; read++) {
      advice.took(read % 100 == 0 ? 80_000 : 1_000);
      assertThat(advice.isCold()).isTrue();
    }
    for (int read = 0; read < 2_000; read++) {
      advice.took(1_000);
    }
    assertThat(advice.isCold()).isFalse();
  }

  @Test
  void aRareSlowReadDoesNotKeepItCold() {
    ReadAdvice advice = new ReadAdvice();
    for (int read = 0; read < 5_000; read++) {
      advice.took(read % 500 == 0 ? 80_000 : 1_000);
    }
    assertThat(advice.isCold()).isFalse();
  }
}
