package dev.ogive.integration.differential;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DifferentialTest {
  static LongStream seeds() {
    return LongStream.range(0, 200_000 / History.OPERATIONS);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void answersAsTreeMapAndRocksDbDo(long seed) {
    History.run(seed);
  }
}
