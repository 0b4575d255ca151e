package dev.ogive.table.internal.filter.train;

import static dev.ogive.table.internal.filter.Filters.rate;
import static dev.ogive.table.internal.filter.Filters.section;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ogive.table.FilterLearning;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.KeyShape;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.filter.ConstantFilter;
import dev.ogive.table.internal.filter.FilterChoice;
import dev.ogive.table.internal.filter.KeyFilter;
import dev.ogive.table.internal.filter.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FilterPropertyTest {
  private static final int ROUNDS = Integer.getInteger("ogive.filter.rounds", 10);

  @ParameterizedTest
  @EnumSource(KeyShape.class)
  void everyKeyPassesAndNoFilterIsLargerThanThePlainOne(KeyShape shape) {
    Random random = new Random(shape.ordinal());
    List<byte[]> all = shape.sorted(12_000, 1);
    for (int round = 0; round < ROUNDS; round++) {
      int size =
          round % 5 == 4 ? random.nextInt(4) + 1 : all.size() - random.nextInt(all.size() / 2);
      int first = random.nextInt(all.size() - size + 1);
      List<byte[]> keys = all.subList(first, first + size);
      FilterOptions.Builder options =
          FilterOptions.builder()
              .falsePositiveRate(new double[] {0.0001, 0.01, 0.01, 0.2, 0.7}[random.nextInt(5)])
              .rateCeiling(new double[] {0.01, 0.25, 0.8, 1}[random.nextInt(4)])
              .compact(random.nextBoolean());
      int segmentKeys = random.nextBoolean() ? 1 << 20 : 2500 + random.nextInt(5000);
      int segmentBytes = random.nextBoolean() ? 1 << 24 : 20_000 + random.nextInt(100_000);
      List<byte[]> sample = sample(keys, random);

      FilterTrainer learning =
          new FilterTrainer(options.build(), sample, segmentKeys, segmentBytes);
      KeyFilter filter = KeyFilter.read(section(learning, keys));
      FilterOptions off = options.learning(FilterLearning.OFF).build();
      KeyFilter plain =
          KeyFilter.read(section(new FilterTrainer(off, sample, segmentKeys, segmentBytes), keys));

      assertThat(rate(filter, keys)).as("round %d", round).isEqualTo(1);
      assertThat(rate(plain, keys)).as("round %d", round).isEqualTo(1);
      assertThat(filter.memoryBytes())
          .as("round %d", round)
          .isLessThanOrEqualTo(plain.memoryBytes());
    }
  }

  /** Keys, and near misses or keys of another shape. */
  private static List<byte[]> sample(List<byte[]> keys, Random random) {
    KeyShape other = KeyShape.values()[random.nextInt(KeyShape.values().length)];
    boolean near = random.nextInt(3) > 0;
    List<byte[]> sample = new ArrayList<>();
    for (int i = random.nextInt(3000); i > 0; i--) {
      byte[] key = keys.get(random.nextInt(keys.size()));
      sample.add(i % 10 == 0 ? key : near ? KeyShape.near(key, random) : other.next(random));
    }
    return sample;
  }

  @Test
  void theWriterRefusesAFilterThatRejectsAKey() {
    SegmentBuilder builder = new SegmentBuilder(FilterOptions.defaults(), List.of());
    builder.add(new byte[1], 0, 1, KeyHash.of(new byte[1]));
    Segment broken = new Segment(ConstantFilter.EMPTY, 0, new FilterChoice(0, 0, 0, 0));

    assertThatIllegalStateException()
        .isThrownBy(() -> builder.writeChecked(broken, new ByteSink()))
        .withMessageContaining("rejects 1 of its own keys");
  }
}
