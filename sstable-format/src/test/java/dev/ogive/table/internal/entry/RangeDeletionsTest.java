package dev.ogive.table.internal.entry;

import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RangeDeletionsTest {
  private static final long NOT_COVERED = -1;

  @Test
  void givesTheNewestOfOverlappingEmptyAndInvertedRanges() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      long[] expected = new long[60];
      Arrays.fill(expected, NOT_COVERED);
      List<RangeTombstone> tombstones = new ArrayList<>();
      for (int left = random.nextInt(10); left > 0; left--) {
        int from = 3 + random.nextInt(35);
        int to = from - 2 + random.nextInt(20);
        int sequence = random.nextInt(8);
        tombstones.add(new RangeTombstone(number(from), number(to), sequence));
        IntStream.range(from, to).forEach(key -> expected[key] = Math.max(expected[key], sequence));
      }
      RangeDeletions ranges = RangeDeletions.of(tombstones);
      assertThat(IntStream.range(0, 60).mapToLong(key -> newest(ranges, number(key))).toArray())
          .isEqualTo(expected);
    }
  }

  private static long newest(RangeDeletions ranges, byte[] key) {
    RangeTombstone newest = ranges.newestOver(key, key.length, Long.MAX_VALUE);
    return newest == null ? NOT_COVERED : newest.sequence();
  }
}
