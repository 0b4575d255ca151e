package dev.ogive.integration.differential;

import dev.ogive.SharedResources;
import dev.ogive.StoreOptions;
import dev.ogive.integration.Stores;
import dev.ogive.table.Compression;
import dev.ogive.table.FilterLearning;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.IndexKind;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import java.util.List;
import java.util.Random;

/** Options under which the answers must be the same. Sizes are small, so that levels fill. */
final class RandomOptions {
  private RandomOptions() {}

  static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  static StoreOptions.Builder store(Random random) {
    SharedResources.Builder resources =
        SharedResources.builder()
            .cacheBytes(pick(random, List.of(0, 64 << 10, 8 << 20, 8 << 20)))
            .maxOpenFiles(pick(random, List.of(2, 128)))
            .memtableBudgetBytes(pick(random, List.of(128 << 10, 64 << 20, 64 << 20)));
    switch (random.nextInt(3)) {
      case 0 -> resources.executor(Stores.AT_ONCE);
      case 1 -> resources.executor(Stores.NEVER);
      default -> resources.backgroundThreads(2);
    }
    return StoreOptions.builder()
        .resources(resources.build())
        .memtableBytes(8 << 10 << random.nextInt(7))
        .tableBytes(8 << 10 << random.nextInt(6))
        .readMode(pick(random, List.of(ReadMode.values())))
        .table(table(random));
  }

  static TableOptions table(Random random) {
    FilterOptions filter =
        FilterOptions.builder()
            .falsePositiveRate(pick(random, List.of(0.0001, 0.01, 0.01, 0.3, 1.0)))
            .rateCeiling(pick(random, List.of(0.02, 0.25, 1.0)))
            .compact(random.nextBoolean())
            .learning(random.nextInt(4) == 0 ? FilterLearning.OFF : FilterLearning.FAST)
            .build();
    return TableOptions.builder()
        .pageBytes(256 << (random.nextInt(20) == 0 ? 7 : random.nextInt(6)))
        .pointIndex(random.nextInt(4) == 0)
        .compression(Compression.values()[Math.max(0, random.nextInt(5) - 2)])
        .index(random.nextInt(4) == 0 ? IndexKind.FENCES : IndexKind.LEARNED)
        .filter(filter)
        .build();
  }
}
