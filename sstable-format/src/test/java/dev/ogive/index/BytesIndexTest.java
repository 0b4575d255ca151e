package dev.ogive.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ogive.index.internal.BytesTree;
import dev.ogive.table.KeyShape;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.FieldSource;

/** Every model with every search answers as Arrays.binarySearch does. -Dseed=N varies it. */
class BytesIndexTest {
  private final Random random = new Random(Recipes.SEED);

  @ParameterizedTest
  @FieldSource("dev.ogive.index.Recipes#SCALAR_FAMILIES")
  @FieldSource("dev.ogive.index.Recipes#VECTOR_FAMILIES")
  void answersLikeBinarySearch(String family) {
    for (String recipe : Recipes.withEverySearch(family)) {
      for (int count : new int[] {random.nextInt(4), 4 + random.nextInt(300)}) {
        byte[][] keys =
            withDuplicates(KeyShape.values()[random.nextInt(KeyShape.values().length)], count);
        assertAnswers(keys, BytesIndex.of(keys, recipe));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void answersOnEveryShape(KeyShape shape) {
    boolean longKeys = shape == KeyShape.NESTED || shape == KeyShape.LONG_KEYS;
    byte[][] keys = withDuplicates(shape, longKeys ? 1000 : 17_000);
    assertAnswers(keys, BytesIndex.of(keys));
    assertAnswers(keys, BytesIndex.of(keys, "spline(8) linear*5000 quaternary"));
    assertAnswers(keys, BytesIndex.of(keys, "vector linear*50 hybrid=8"));
    BytesTree tree = new BytesTree(keys);
    for (int i = 0; i < 500; i++) {
      byte[] key = probe(keys);
      assertEquals(bound(keys, key, false), tree.lowerBound(key));
    }
  }

  @Test
  void tuningKeepsToItsBytes() {
    byte[][] keys = withDuplicates(KeyShape.URLS, 10_000);
    BytesIndex index = BytesIndex.tuned(keys, 2000, Duration.ofMillis(200));
    assertThat(index.memoryBytes()).isLessThanOrEqualTo(2000);
    assertAnswers(keys, index);
  }

  @Test
  void refusesSignedOrder() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BytesIndex.of(new byte[][] {{(byte) 0x96}, {0x6E}}))
        .withMessageContaining("index 1");
  }

  private byte[][] withDuplicates(KeyShape shape, int draws) {
    return Stream.generate(() -> shape.next(random))
        .limit(draws)
        .flatMap(key -> Stream.generate(key::clone).limit(random.nextInt(50) == 0 ? 20 : 1))
        .sorted(Arrays::compareUnsigned)
        .toArray(byte[][]::new);
  }

  private byte[] probe(byte[][] keys) {
    if (keys.length == 0 || random.nextInt(8) == 0) {
      return KeyShape.bytes(random, random.nextInt(10));
    }
    byte[] key = keys[random.nextInt(keys.length)];
    return random.nextBoolean() ? key : KeyShape.near(key, random);
  }

  private void assertAnswers(byte[][] keys, BytesIndex index) {
    for (int i = 0; i < 20 + Math.min(keys.length, 500); i++) {
      byte[] key = probe(keys);
      int lower = bound(keys, key, false);
      int found = Arrays.binarySearch(keys, key, Arrays::compareUnsigned);
      assertEquals(lower, index.lowerBound(key), index.recipe());
      assertEquals(bound(keys, key, true), index.upperBound(key), index.recipe());
      assertEquals(found < 0 ? found : lower, index.indexOf(key), index.recipe());
    }
  }

  /** Under an order in which nothing equals the key, the insertion point is the bound. */
  private static int bound(byte[][] keys, byte[] key, boolean upper) {
    int tie = upper ? -1 : 1;
    return -1
        - Arrays.binarySearch(
            keys, key, (a, b) -> Arrays.equals(a, b) ? tie : Arrays.compareUnsigned(a, b));
  }
}
