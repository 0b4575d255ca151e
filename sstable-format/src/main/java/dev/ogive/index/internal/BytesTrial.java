package dev.ogive.index.internal;

import dev.ogive.index.internal.LookupTimer.Candidate;
import dev.ogive.table.internal.model.family.ModelFamily;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToIntFunction;

/** A {@link IndexTrial} over byte strings. */
public final class BytesTrial implements IndexTrial {
  private static final int MAX_PROBE_BYTES = 32 << 20;

  private final byte[][] keys;

  /** Copies, which lie in memory in the order of use. Long ones are fewer, and come round again. */
  private final byte[][] probes = new byte[LookupTimer.PROBES][];

  public BytesTrial(byte[][] keys) {
    this.keys = keys;
    SplittableRandom random = new SplittableRandom(1);
    int distinct = 0;
    for (long bytes = 0; distinct < probes.length && bytes < MAX_PROBE_BYTES; distinct++) {
      probes[distinct] = keys[random.nextInt(keys.length)].clone();
      bytes += 16 + probes[distinct].length;
    }
    for (int i = distinct; i < probes.length; i++) {
      probes[i] = probes[i - distinct];
    }
  }

  @Override
  public int keyCount() {
    return keys.length;
  }

  @Override
  public List<Candidate> train(Recipe recipe, List<Search> searches) {
    BytesRmi trained = new BytesRmi(keys, recipe);
    return searches.stream()
        .map(
            search ->
                enter(
                    recipe.withSearch(search).toString(),
                    trained.memoryBytes(),
                    new BytesRmi(trained, search)::lowerBound))
        .toList();
  }

  @Override
  public List<Candidate> trees() {
    BytesTree tree = new BytesTree(keys);
    return List.of(enter("B-tree", tree.memoryBytes(), tree::lowerBound));
  }

  @Override
  public Candidate binarySearch() {
    return enter(
        "binary search", 0, key -> Search.bisect(BytesRmi.below(keys, key), 0, keys.length));
  }

  /** One loop serves all, as a call costs little beside comparing strings. */
  public Candidate enter(String name, long bytes, ToIntFunction<byte[]> lowerBound) {
    return new Candidate(
        name,
        bytes,
        (from, to) -> {
          int sum = 0;
          for (int i = from; i < to; i++) {
            sum += lowerBound.applyAsInt(probes[i]);
          }
          return sum;
        });
  }

  @Override
  public boolean takesShifts() {
    return false;
  }

  @Override
  public List<ModelFamily> roots(int maxKnots) {
    return List.of(
        new ModelFamily(ModelFamily.Kind.HISTOGRAM, 0, Math.min(maxKnots, 64)),
        ModelFamily.LINEAR,
        ModelFamily.parse("vector"),
        ModelFamily.parse("vector(1x16)"));
  }
}
