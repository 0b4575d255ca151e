package dev.ogive.rocksdb.internal.live;

import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.rocksdb.internal.lookup.HeapBudget;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecentWritesTest {
  private static final HeapBudget AMPLE = new HeapBudget(Long.MAX_VALUE);

  private final Random random = new Random(1);

  @Test
  void aKeyIsKeptUntilItsNewestWriteIsFlushed() {
    RecentKeys recent = new RecentKeys(AMPLE);
    long[] hashes = random.longs(5000).toArray();
    long[] newest = new long[hashes.length];
    for (long sequence = 1; sequence <= 40_000; sequence++) {
      int key = random.nextInt(hashes.length);
      long reportedLate = sequence - random.nextInt(500);
      recent.add(hashes[key], reportedLate);
      newest[key] = Math.max(newest[key], reportedLate);
      if (sequence % 4000 == 0) {
        long flushed = sequence - random.nextInt(2000);
        recent.forgetThrough(flushed);
        for (int i = 0; i < hashes.length; i++) {
          assertThat(recent.mayContain(hashes[i])).isEqualTo(newest[i] > flushed);
        }
      }
    }
    recent.forgetThrough(40_000);
    assertThat(recent.memoryBytes()).isEqualTo(new RecentKeys(AMPLE).memoryBytes());
  }

  @Test
  void keysThatFindNoRoomStayRecentUntilTheyAreFlushed() {
    int budgetBytes = 20_000;
    HeapBudget budget = new HeapBudget(budgetBytes);
    RecentKeys recent = new RecentKeys(budget);
    long emptyBytes = recent.memoryBytes();
    long[] hashes = random.longs(20_000).toArray();
    for (int i = 0; i < hashes.length; i++) {
      recent.add(hashes[i], i + 1);
    }
    assertThat(recent.memoryBytes()).isLessThanOrEqualTo(emptyBytes + budgetBytes);

    for (int flushed = 0; flushed < hashes.length; flushed += 3999) {
      recent.forgetThrough(flushed);
      assertThat(Arrays.stream(hashes).skip(flushed).allMatch(recent::mayContain)).isTrue();
    }
    recent.forgetThrough(hashes.length);
    assertThat(Arrays.stream(hashes).anyMatch(recent::mayContain)).isFalse();
    assertThat(budget.tryReserve(budgetBytes)).isTrue();
    assertThat(budget.tryReserve(1)).isFalse();
  }

  @Test
  void joiningRangesNeverUncoversAKey() {
    RecentRanges recent = new RecentRanges();
    long[] newest = new long[5000];
    for (long sequence = 1; sequence <= 2000; sequence++) {
      int from = random.nextInt(4900);
      int to = from + random.nextInt(random.nextInt(10) == 0 ? 100 : 5);
      recent.add(number(from), number(to), sequence);
      Arrays.fill(newest, from, to, sequence);
      if (sequence % 200 == 0) {
        long flushed = sequence - random.nextInt(100);
        recent.forgetThrough(flushed);
        assertThat(IntStream.range(0, newest.length).filter(key -> newest[key] > flushed))
            .allMatch(key -> recent.mayCover(number(key)));
      }
    }
    recent.forgetThrough(2000);
    assertThat(recent.isEmpty()).isTrue();
  }
}
