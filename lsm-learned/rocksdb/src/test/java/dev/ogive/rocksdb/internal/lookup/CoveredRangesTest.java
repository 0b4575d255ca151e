package dev.ogive.rocksdb.internal.lookup;

import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.internal.entry.RangeTombstone;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CoveredRangesTest {
  @Test
  void givesTheNewestOfOverlappingEmptyAndInvertedRanges() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      long[] expected = new long[60];
      Arrays.fill(expected, CoveredRanges.NOT_COVERED);
      List<RangeTombstone> tombstones = new ArrayList<>();
      for (int left = random.nextInt(10); left > 0; left--) {
        int from = 3 + random.nextInt(35);
        int to = from - 2 + random.nextInt(20);
        int sequence = random.nextInt(8);
        tombstones.add(new RangeTombstone(number(from), number(to), sequence));
        IntStream.range(from, to).forEach(key -> expected[key] = Math.max(expected[key], sequence));
      }
      CoveredRanges ranges = new CoveredRanges(tombstones);
      assertThat(IntStream.range(0, 60).mapToLong(key -> ranges.newestOver(number(key))).toArray())
          .isEqualTo(expected);
    }
  }
}
