package dev.ogive.table.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ogive.table.IndexKind;
import dev.ogive.table.KeyShape;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ModelTest {
  private static final int PAGE_WEIGHT = 4096;
  private static final int KEY_WEIGHT = 200;

  private static List<byte[]> keys(KeyShape shape, long seed) {
    return shape.sorted(
        shape == KeyShape.LONG_KEYS || shape == KeyShape.NESTED ? 2000 : 9000, seed);
  }

  private static List<byte[]> probes(KeyShape shape, List<byte[]> keys) {
    Random random = new Random(2);
    List<byte[]> probes = new ArrayList<>(keys);
    for (byte[] key : keys) {
      probes.add(KeyShape.near(key, random));
      probes.add(random.nextBoolean() ? shape.next(random) : KeyShape.near(key, random));
    }
    probes.sort(Arrays::compareUnsigned);
    return probes;
  }

  private static ModelShape train(List<byte[]> keys, IndexKind kind, ByteSink out) {
    TrainingKeys samples = new TrainingKeys(PAGE_WEIGHT);
    for (int i = 0; i < keys.size(); i++) {
      byte[] key = keys.get(i);
      int shared = i == 0 ? 0 : Separators.between(keys.get(i - 1), key).length - 1;
      samples.add(key, 0, key.length, shared, KEY_WEIGHT);
    }
    return NodeTrainer.train(samples, kind, out);
  }

  private static int page(ByteSink model, byte[] key) {
    return Position.page(Node.predict(model.array(), 0, key, 0, key.length, null));
  }

  @ParameterizedTest
  @EnumSource
  void predictionsNeverFallAsKeysRise(KeyShape shape) {
    List<byte[]> keys = keys(shape, 1);
    ByteSink model = new ByteSink();
    int pages = train(keys, IndexKind.LEARNED, model).pages();
    int previous = 0;
    for (byte[] probe : probes(shape, keys)) {
      int page = page(model, probe);
      assertTrue(previous <= page && page < pages);
      previous = page;
    }
  }

  @ParameterizedTest
  @EnumSource
  void pagesStayNearTheirNominalSize(KeyShape shape) {
    List<byte[]> keys = keys(shape, 2);
    ByteSink model = new ByteSink();
    int[] weights = new int[train(keys, IndexKind.LEARNED, model).pages()];
    keys.forEach(key -> weights[page(model, key)] += KEY_WEIGHT);
    assertThat(Arrays.stream(weights).max().orElseThrow()).isLessThan(PAGE_WEIGHT * 9 / 4);
    assertThat(Arrays.stream(weights).average().orElseThrow())
        .isBetween(0.8 * PAGE_WEIGHT, 1.1 * PAGE_WEIGHT);
  }

  @ParameterizedTest
  @EnumSource
  void everyFamilyIsMonotoneAndBoundsItsPages(KeyShape shape) {
    List<byte[]> keys = keys(shape, 5);
    List<byte[]> probes = probes(shape, keys);
    for (IndexKind kind : List.of(IndexKind.LINEAR, IndexKind.MULTIVARIATE, IndexKind.NETWORK)) {
      ByteSink model = new ByteSink();
      int[] weights = new int[train(keys, kind, model).pages()];
      keys.forEach(key -> weights[page(model, key)] += KEY_WEIGHT);
      assertThat(Arrays.stream(weights).max().orElseThrow()).isLessThan(PAGE_WEIGHT * 9 / 4);
      assertThat(probes.stream().mapToInt(probe -> page(model, probe)).toArray()).isSorted();
    }
  }

  @ParameterizedTest
  @EnumSource
  void noModelIsLargerThanFences(KeyShape shape) {
    List<byte[]> keys = keys(shape, 3);
    ByteSink learned = new ByteSink();
    ByteSink fences = new ByteSink();
    train(keys, IndexKind.LEARNED, learned);
    ModelShape baseline = train(keys, IndexKind.FENCES, fences);
    assertThat(learned.size()).isLessThanOrEqualTo(fences.size());
    assertThat(baseline.fencePages()).isEqualTo(baseline.pages());
  }

  @ParameterizedTest
  @EnumSource
  void fenceIndexAgreesWithBinarySearch(KeyShape shape) {
    for (List<byte[]> fences :
        List.of(List.<byte[]>of(), shape.sorted(1, 4), shape.sorted(50, 4), keys(shape, 4))) {
      ByteSink out = new ByteSink();
      FenceIndex.build(fences).writeTo(out);
      FenceIndex index = FenceIndex.read(new ByteSource(out.toArray()));
      List<byte[]> probes = probes(shape, fences);
      probes.add(new byte[0]);
      for (byte[] probe : probes) {
        int found = Collections.binarySearch(fences, probe, Arrays::compareUnsigned);
        assertEquals(found >= 0 ? found : -found - 2, index.floor(probe));
      }
    }
  }
}
