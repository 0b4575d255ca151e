package dev.ogive.integration.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class KillTest {
  @Test
  @Tag("slow")
  void aKilledProcessLosesNoAcknowledgedWrite() throws Exception {
    Map<String, Long> tally = new TreeMap<>();

    Kills.run(1, tally);

    System.out.println("Kills: " + tally);
    assertThat(tally.get("batches")).isGreaterThan(Kills.PER_SEED);
  }
}
