package dev.ogive.table.internal.filter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.FilterOptions;
import dev.ogive.table.KeyShape;
import dev.ogive.table.internal.bytes.KeyHash;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PlainFilterTest {
  @Test
  void meetsTheDefaultRateInTenBitsAKey() {
    int keys = 300_000;
    FilterTrainer trainer = new FilterTrainer(FilterOptions.defaults(), List.of());
    for (long i = 0; i < keys; i++) {
      byte[] key = KeyShape.number(i * 1000);
      trainer.add(key, 0, key.length, KeyHash.of(key));
    }
    KeyFilter filter = KeyFilter.read(trainer.finish());

    assertThat(passing(filter, LongStream.range(0, keys).map(i -> i * 1000))).isEqualTo(keys);
    assertThat(passing(filter, LongStream.range(0, 1_000_000).map(i -> 2 * i + 1)))
        .isBetween(9_000L, 10_000L);
    assertThat(8.0 * filter.memoryBytes() / keys).isLessThan(10.1);
  }

  private static long passing(KeyFilter filter, LongStream numbers) {
    return numbers
        .mapToObj(KeyShape::number)
        .filter(k -> filter.mayContain(k, KeyHash.of(k)))
        .count();
  }
}
