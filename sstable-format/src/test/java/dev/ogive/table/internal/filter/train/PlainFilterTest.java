package dev.ogive.table.internal.filter.train;

import static dev.ogive.table.internal.filter.Filters.bitsPerKey;
import static dev.ogive.table.internal.filter.Filters.rate;
import static dev.ogive.table.internal.filter.Filters.train;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ogive.table.FilterOptions;
import dev.ogive.table.KeyShape;
import dev.ogive.table.internal.filter.HashFilter;
import dev.ogive.table.internal.filter.KeyFilter;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlainFilterTest {
  private static final List<byte[]> KEYS = numbers(250_000, 0);
  private static final List<byte[]> ABSENT = numbers(400_000, 1);

  private static List<byte[]> numbers(int count, int remainder) {
    return LongStream.range(0, count).mapToObj(i -> KeyShape.number(1000 * i + remainder)).toList();
  }

  @ParameterizedTest
  @CsvSource({"false, bloom, 10.1", "true, ribbon, 7.7"})
  void meetsTheDefaultRateInFewBits(boolean compact, String kind, double maxBits) {
    KeyFilter filter = train(FilterOptions.builder().compact(compact), KEYS, List.of());

    assertThat(filter.report().kind()).isEqualTo(kind);
    assertThat(rate(filter, KEYS)).isEqualTo(1);
    assertThat(rate(filter, ABSENT)).isBetween(0.009, 0.01);
    assertThat(bitsPerKey(filter, KEYS)).isLessThan(maxBits);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void meetsEveryRateAtEverySize(boolean compact) {
    SplittableRandom random = new SplittableRandom(7);
    long[] hashes = random.longs(30_000).toArray();
    for (double rate : new double[] {0.0001, 0.001, 0.01, 0.125, 0.25, 0.5, 0.9}) {
      for (int keys : new int[] {1, 58, 1000, hashes.length}) {
        HashFilter filter = new FilterTarget(rate, 1, compact).hashFilter(hashes, 0, keys, rate);
        int trials = (int) (300 / rate) + 20_000;
        double passed = random.longs(trials).filter(filter::mayContain).count();
        // One small filter can be unlucky, beyond the error of counting.
        double allowed = rate * trials * (keys <= 1000 ? 1.2 : 1);

        assertThat(LongStream.of(hashes).limit(keys).allMatch(filter::mayContain)).isTrue();
        assertThat(passed)
            .as("%d keys at %s", keys, rate)
            .isLessThan(allowed + 3 * Math.sqrt(allowed));
      }
    }
  }

  @Test
  void noKeysPassNothing() {
    assertThat(rate(train(FilterOptions.builder(), List.of(), ABSENT), ABSENT)).isZero();
  }

  @Test
  void aRateOfOneTakesNoFilter() {
    KeyFilter filter = train(FilterOptions.builder().falsePositiveRate(1), KEYS, ABSENT);

    assertThat(rate(filter, ABSENT)).isEqualTo(1);
    assertThat(filter.memoryBytes()).isLessThan(100);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, 1.01, Double.NaN})
  void refusesImpossibleRates(double rate) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FilterOptions.builder().falsePositiveRate(rate))
        .withMessageContaining("falsePositiveRate");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FilterOptions.builder().rateCeiling(rate))
        .withMessageContaining("rateCeiling");
  }
}
