package dev.ogive.integration.differential;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DifferentialTest {
  static LongStream seeds() {
    return LongStream.range(1, 200_000 / History.OPERATIONS);
  }

  @Test
  void answersAsTreeMapAndRocksDbDoInOneHistory() {
    History.run(0);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("slow")
  void answersAsTreeMapAndRocksDbDo(long seed) {
    History.run(seed);
  }
}
