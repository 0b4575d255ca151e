package dev.ogive.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ogive.index.LearnedHashMap.Chaining;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LearnedHashMapTest {
  private final Random random = new Random(Recipes.SEED);

  @ParameterizedTest
  @EnumSource
  void answersLikeHashMap(Chaining chaining) {
    for (LongShape shape : LongShape.values()) {
      for (int draws : new int[] {0, 1, 2, 50, 20_000}) {
        long[] keys = shape.drawn(draws, random).distinct().toArray();
        Map<Long, Long> expected = new HashMap<>();
        Arrays.stream(keys)
            .forEach(key -> expected.put(key, random.nextLong() >> random.nextInt(64)));
        LearnedHashMap map =
            LearnedHashMap.of(keys, Arrays.stream(keys).map(expected::get).toArray(), chaining);
        assertEquals(keys.length, map.size());
        LongStream others = LongStream.generate(() -> LongShape.probe(keys, random)).limit(500);
        LongStream.concat(
                LongStream.rangeClosed(-2, 0), LongStream.concat(Arrays.stream(keys), others))
            .forEach(
                key -> {
                  assertEquals(expected.getOrDefault(key, 42L), map.getOrDefault(key, 42));
                  assertEquals(expected.containsKey(key), map.containsKey(key));
                });
      }
    }
  }

  @Test
  void regularKeysHardlyConflictAndInPlaceChainsWasteNoSlot() {
    long[] ids = LongStream.range(0, 50_000).map(i -> 1_000_000 + 7 * i).toArray();
    assertThat(LearnedHashMap.of(ids, ids, Chaining.SEPARATE).conflicts()).isLessThan(500);
    long[] hashed = LongShape.UNIFORM.sorted(50_000, random);
    assertThat(LearnedHashMap.of(hashed, hashed, Chaining.IN_PLACE).memoryBytes())
        .isBetween(24 * 50_000L, 25 * 50_000L);
  }

  @Test
  void keysThatTheModelCannotTellApartAreScattered() {
    long[] keys = LongStream.range(0, 40_000).map(i -> (i % 400 << 54) + i / 400).toArray();
    assertThat(LearnedHashMap.of(keys, keys, Chaining.IN_PLACE).conflicts()).isLessThan(18_000);
  }

  @Test
  void refusesRepeatedKeysAndMissingValues() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LearnedHashMap.of(new long[] {3, 1, 3}, new long[3], Chaining.SEPARATE))
        .withMessageContaining("key 3");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LearnedHashMap.of(new long[] {3}, new long[0], Chaining.SEPARATE));
  }
}
