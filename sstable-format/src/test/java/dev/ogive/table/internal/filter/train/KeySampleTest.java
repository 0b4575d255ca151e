package dev.ogive.table.internal.filter.train;

import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.ogive.table.internal.bytes.KeyHash;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class KeySampleTest {
  private static final int BUDGET_BYTES = 64 << 10;

  private final KeySample sample = new KeySample(BUDGET_BYTES);

  private void offer(byte[] key) {
    sample.offer(key, KeyHash.of(key));
  }

  @Test
  void keepsTheNewestKeysWithinItsBudget() {
    LongStream.range(0, 100_000).forEach(i -> offer(number(i)));
    List<byte[]> keys = sample.keys();

    assertThat(keys.size() * 9).isBetween(BUDGET_BYTES * 3 / 4, BUDGET_BYTES);
    assertThat(sample.memoryBytes()).isBetween(keys.size() * 9L, BUDGET_BYTES * 5L / 4);
    assertThat(keys.get(0)).isEqualTo(number(100_000 - keys.size()));
    assertThat(sample.skipMask()).isEqualTo(KeySample.SPARSE - 1);
  }

  @Test
  void aFullSampleAllocatesNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    byte[][] keys = LongStream.range(0, 50_000).mapToObj(i -> number(i)).toArray(byte[][]::new);
    long fewestBytes = Long.MAX_VALUE;
    for (int round = 0; round < 5; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (byte[] key : keys) {
        offer(key);
      }
      fewestBytes = Math.min(fewestBytes, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(fewestBytes).isZero();
  }

  @Test
  void aHotKeyIsKeptOnceAndStillEndsTheFilling() {
    offer(number(1));
    LongStream.range(0, 100_000).forEach(i -> offer(number(2)));

    assertThat(sample.keys()).containsExactly(number(1), number(2));
    assertThat(sample.skipMask()).isPositive();
  }

  @Test
  void copiesKeysAndLeavesOutHugeOnes() {
    byte[] reused = number(1);
    offer(reused);
    reused[0] = 9;
    offer(new byte[KeySample.MAX_KEY_BYTES + 1]);

    assertThat(sample.keys()).containsExactly(number(1));
  }

  @Test
  void manyThreadsLeaveOnlyWholeKeys() {
    LongStream.range(0, 200_000).parallel().forEach(i -> offer(number(i)));

    assertThat(sample.keys()).isNotEmpty().allMatch(key -> key.length == 8 && key[0] == 0);
  }
}
