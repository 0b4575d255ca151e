package dev.ogive.table.internal.filter;

import static dev.ogive.table.KeyShape.number;
import static dev.ogive.table.KeyShape.text;
import static dev.ogive.table.internal.filter.Filters.bitsPerKey;
import static dev.ogive.table.internal.filter.Filters.rate;
import static dev.ogive.table.internal.filter.Filters.train;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.FilterLearning;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.KeyShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class IdBitmapTest {
  private static final int IDS = 40_000;

  static Stream<LongFunction<byte[]>> encodings() {
    return Stream.of(
        KeyShape::number,
        id -> number(Long.MAX_VALUE - 1000 + id),
        id -> number(id - IDS),
        id -> Arrays.copyOfRange(number(id + 77), 5, 8),
        id -> Arrays.copyOfRange(number(id), 6, 8),
        id -> text("tenant/0042/order/" + (1_000_099_000L + id)));
  }

  private static List<byte[]> fourInFive(LongFunction<byte[]> encoding) {
    return LongStream.range(0, IDS).filter(id -> id % 5 != 3).mapToObj(encoding).toList();
  }

  @ParameterizedTest
  @MethodSource("encodings")
  void denseIdsAreExactWithoutASample(LongFunction<byte[]> encoding) {
    List<byte[]> keys = fourInFive(encoding);
    KeyFilter filter = train(FilterOptions.builder(), keys, List.of());
    List<byte[]> nearMisses =
        Workload.absent(keys, 20_000, 1, r -> KeyShape.near(keys.get(r.nextInt(keys.size())), r));

    assertThat(filter.report().kind()).isEqualTo("exact bitmap");
    assertThat(bitsPerKey(filter, keys)).isLessThan(1.35);
    assertThat(rate(filter, keys)).isEqualTo(1);
    assertThat(rate(filter, nearMisses)).isZero();
  }

  @Test
  void outliersAfterDenseIdsGetAFilterOfTheirOwn() {
    List<byte[]> keys = new ArrayList<>(fourInFive(KeyShape::number));
    LongStream.range(-20, 0).forEach(i -> keys.add(number(i * 1_000_000)));
    KeyFilter filter = train(FilterOptions.builder(), keys, List.of());

    assertThat(filter.report().kind()).isEqualTo("exact bitmap + bloom");
    assertThat(bitsPerKey(filter, keys)).isLessThan(1.5);
    assertThat(rate(filter, keys)).isEqualTo(1);
  }

  @Test
  void sparseIdsOrLearningOffGiveThePlainFilter() {
    FilterOptions.Builder off = FilterOptions.builder().learning(FilterLearning.OFF);
    List<byte[]> sparse = fourInFive(id -> number(11 * id));

    assertThat(train(FilterOptions.builder(), sparse, List.of()).report().kind())
        .isEqualTo("bloom");
    assertThat(train(off, fourInFive(KeyShape::number), List.of()).report().kind())
        .isEqualTo("bloom");
  }
}
