package dev.ogive.index.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ogive.index.LongShape;
import dev.ogive.table.KeyShape;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Searches hide a bad model, so these check that models learn and that their bounds hold. */
class FitTest {
  private static final int KEYS = 20_000;

  private final Random random = new Random(1);

  /** The mean error, having checked that each key is within its leaf's stored bounds. */
  private static double meanError(CodedKeys keys, String recipe) {
    BoundedModel model = new BoundedModel(keys, Recipe.parse(recipe));
    double sum = 0;
    for (int i = 0; i < keys.count(); i++) {
      long guess = model.guess(keys.code(i), keys.bytes(i));
      int error = keys.repeats(i) ? 0 : i - Guess.position(guess);
      assertTrue(-Guess.below(guess) <= error && error <= Guess.above(guess), recipe);
      sum += Math.abs(error);
    }
    return sum / keys.count();
  }

  private static CodedKeys coded(long[] keys) {
    return LongScale.of(keys).coded(keys);
  }

  @ParameterizedTest
  @CsvSource({
    "multivariate, 5",
    "spline(64), 50",
    "histogram(64), 30",
    "network(1x16), 3",
    "network(2x16), 3",
    "linear linear*20 linear*400, 100"
  })
  void eachFamilyFitsACurveFarBetterThanALine(String recipe, int times) {
    CodedKeys cubes = coded(LongStream.range(0, KEYS).map(i -> i * i * i).toArray());
    assertThat(meanError(cubes, recipe) * times).isLessThan(meanError(cubes, "linear"));
  }

  @ParameterizedTest
  @CsvSource({"vector", "vector(1x16)", "vector(2x8)"})
  void vectorInputLearnsTheOrderOfText(String recipe) {
    byte[][] keys = KeyShape.COMPOSITE.sorted(KEYS, 1).toArray(byte[][]::new);
    CodedKeys coded = new BytesScale(keys, Recipe.parse(recipe)).coded(keys);
    // A constant would be out by a quarter of the keys.
    assertThat(meanError(coded, recipe)).isLessThan(keys.length / 7.0);
  }

  @Test
  void outliersAtBothEndsDoNotSpoilALine() {
    long[] keys = LongStream.range(0, KEYS).toArray();
    Arrays.fill(keys, 0, 20, Long.MIN_VALUE);
    Arrays.fill(keys, KEYS - 20, KEYS, Long.MAX_VALUE);
    assertThat(meanError(coded(keys), "linear linear*100")).isLessThan(1);
  }

  @Test
  void onlyLeavesPastTheThresholdGoToTheTree() {
    long[] keys =
        LongStream.range(0, KEYS).map(i -> i < KEYS - 500 ? i : i + 1000 * (i / 100)).toArray();
    BoundedModel model =
        new BoundedModel(coded(keys), Recipe.parse("spline(200) linear*50 hybrid=32"));
    assertThat(model.treePageCount() * 32).isBetween(400, 2000);
  }

  @ParameterizedTest
  @EnumSource
  void sortingByTheModelSorts(LongShape shape) {
    for (int count : new int[] {2, 26, 27, 3000, 70_000}) {
      long[] keys = shape.drawn(count, random).toArray();
      long[] expected = keys.clone();
      Arrays.sort(expected, 1, count - 1);
      ModelSort.sort(keys, 1, count - 1);
      assertArrayEquals(expected, keys);
    }
  }
}
