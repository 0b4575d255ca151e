package dev.ogive.integration.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class MishapTest {
  @Test
  void aFewMishapsBringNoWrongAnswerAndNoSilentLoss() {
    assertThat(run(0, 40)).containsKeys("table", "log", "MANIFEST", "directory", "ended open");
  }

  @Test
  @Tag("slow")
  void manyMishapsBringNoWrongAnswerAndNoSilentLoss() {
    Map<String, Long> tally = run(40, 1500);

    System.out.println("Mishaps: " + tally);
    assertThat(tally).containsKeys("LOCK", "read-errors", "stray", "ended refused");
  }

  private static Map<String, Long> run(long firstSeed, long endSeed) {
    Map<String, Long> tally = new TreeMap<>();
    LongStream.range(firstSeed, endSeed).forEach(seed -> MishapRun.run(seed, tally));
    return tally;
  }
}
