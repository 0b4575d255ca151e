package dev.ogive;

import static dev.ogive.Stores.AT_ONCE;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.FilterLearning;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.TableOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys end in a zero byte and ordinary misses do not, which a model learns at once. */
class LearnedFiltersTest {
  private static final int KEYS = 40_000;
  private static final int SLOTS_PER_KEY = 64;
  private static final byte[] VALUE = {1};

  @TempDir Path root;
  private final SplittableRandom random = new SplittableRandom(1);

  private Path directory() {
    return root.resolve("store");
  }

  private Path sampleFile() {
    return directory().resolve("MISSES-0");
  }

  private static Store open(Path directory) {
    return Store.open(directory, Stores.on(AT_ONCE).build());
  }

  private static int slotOf(int index) {
    return index * SLOTS_PER_KEY + new SplittableRandom(index).nextInt(SLOTS_PER_KEY);
  }

  private static byte[] key(int index) {
    return number((long) slotOf(index) << 8);
  }

  private byte[] miss(int unused) {
    return number(((long) random.nextInt(KEYS * SLOTS_PER_KEY) << 8) + 1 + random.nextInt(255));
  }

  /** An absent key that no model can tell from the stored ones. */
  private byte[] nearMiss(int unused) {
    return number((long) (slotOf(random.nextInt(KEYS)) ^ random.nextInt(1, SLOTS_PER_KEY)) << 8);
  }

  private static void fill(ColumnFamily family) {
    IntStream.range(0, KEYS).forEach(i -> family.put(key(i), VALUE));
  }

  private void teach(ColumnFamily family) {
    fill(family);
    rate(family, 8000, this::miss);
    family.compact();
  }

  /** Gets absent keys, and returns the share that passed a filter. */
  private static double rate(ColumnFamily family, int gets, IntFunction<byte[]> keys) {
    long before = family.stats().filterFalsePositives();
    assertThat(IntStream.range(0, gets).filter(i -> family.get(keys.apply(i)) != null)).isEmpty();
    return (double) (family.stats().filterFalsePositives() - before) / gets;
  }

  private static double bitsPerKey(ColumnFamily family) {
    return 8.0 * family.stats().filterBytes() / KEYS;
  }

  private static void assertAllFound(ReadView view) {
    assertThat(IntStream.range(0, KEYS).filter(i -> view.get(key(i)) == null)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"get", "buffer", "multiGet"})
  void compactingASingleRunTrainsOnTheMisses(String call) {
    try (Store store = open(directory())) {
      fill(store);
      store.compact();
      assertThat(bitsPerKey(store)).isGreaterThan(9.5);
      assertAllFound(store);

      for (int i = 0; i < 8000; i++) {
        switch (call) {
          case "get" -> store.get(miss(i));
          case "buffer" -> store.get(miss(i), ByteBuffer.allocate(1));
          default -> store.multiGet(List.of(miss(i)));
        }
      }
      store.compact();

      assertThat(bitsPerKey(store)).isLessThan(4);
      assertThat(rate(store, 50_000, this::miss)).isLessThan(0.012);
      assertThat(bitsPerKey(store)).isLessThan(4);
      assertAllFound(store);
    }
  }

  @Test
  void tombstonesPassALearnedFilter() {
    try (Store store = Store.open(directory(), Stores.on(Stores.NEVER).build())) {
      fill(store);
      store.compact();
      long older = store.stats().filterBytes();
      rate(store, 8000, this::miss);
      IntStream.range(0, KEYS / 5).forEach(i -> store.delete(key(5 * i)));
      store.flush();

      assertThat(8.0 * (store.stats().filterBytes() - older) / (KEYS / 5.0)).isBetween(1.0, 6.0);
      assertThat(IntStream.range(0, KEYS).filter(i -> (store.get(key(i)) == null) != (i % 5 == 0)))
          .isEmpty();
    }
  }

  @Test
  void aTableAboveOthersIsTrainedForTheHitsThatPassIt() {
    try (Store store = open(directory())) {
      teach(store);
      random.ints(KEYS, 0, KEYS).forEach(i -> store.get(key(i)));
      IntStream.range(0, 8000).forEach(i -> store.put(nearMiss(i), VALUE));
      store.flush();
      long before = store.stats().filterFalsePositives();

      IntStream.range(0, 1000).forEach(i -> store.get(key(i * (KEYS / 1000))));

      assertThat(store.stats().filterFalsePositives() - before).isLessThan(50);
    }
  }

  @Test
  void filtersStayLearnedAfterACloseAKillOrACheckpoint() throws IOException {
    try (Store store = open(directory())) {
      teach(store);
      Stores.copy(directory(), root.resolve("killed"));
      store.checkpoint(root.resolve("checkpoint"));
    }
    for (String name : List.of("store", "killed", "checkpoint")) {
      try (Store store = open(root.resolve(name))) {
        store.compact();
        assertThat(bitsPerKey(store)).as(name).isLessThan(4);
      }
    }
  }

  @Test
  void missesFromBeforeACloseTrainTheFirstFlushAfterIt() {
    try (Store store = open(directory())) {
      fill(store);
      rate(store, 8000, this::miss);
    }
    try (Store store = open(directory())) {
      store.flush();
      assertThat(bitsPerKey(store)).isBetween(1.0, 4.0);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 9, 5000, -1})
  void aDamagedSampleCostsOnlyMemory(int place) throws IOException {
    try (Store store = open(directory())) {
      teach(store);
    }
    byte[] bytes = Files.readAllBytes(sampleFile());
    bytes[Math.max(0, place)] ^= 2;
    Files.write(sampleFile(), place < 0 ? Arrays.copyOf(bytes, 3) : bytes);
    Files.write(directory().resolve("MISSES-0.tmp"), bytes);

    try (Store store = open(directory())) {
      store.compact();
      assertThat(bitsPerKey(store)).isGreaterThan(9.5);
      assertAllFound(store);
      assertThat(directory()).isDirectoryNotContaining("glob:**/MISSES*");
    }
  }

  @Test
  void noSampleOutlivesItsFamilyOrTheWishToLearn() {
    try (Store store = open(directory())) {
      teach(store);
      teach(store.family("other"));
      assertThat(directory().resolve("MISSES-1")).exists();
      store.dropFamily("other");
      assertThat(directory().resolve("MISSES-1")).doesNotExist();
    }
    FilterOptions off = FilterOptions.builder().learning(FilterLearning.OFF).build();
    TableOptions table = TableOptions.builder().filter(off).build();
    try (Store store = Store.open(directory(), Stores.on(AT_ONCE).table(table).build())) {
      teach(store);
      assertThat(bitsPerKey(store)).isGreaterThan(9.5);
    }
    assertThat(sampleFile()).doesNotExist();
    try (Store store = open(directory())) {
      teach(store);
      assertThat(sampleFile()).exists();
      store.family(Store.DEFAULT_FAMILY, table);
    }
    assertThat(sampleFile()).doesNotExist();
  }

  @Test
  void aReadOnlyStoreWritesNoSample() {
    try (Store store = open(directory())) {
      fill(store);
    }
    try (Store store = Store.open(directory(), StoreOptions.builder().readOnly(true).build())) {
      rate(store, 8000, this::miss);
    }
    assertThat(sampleFile()).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aShiftStaysUnderTheCeilingAndMendsItself(boolean onLevel0) {
    try (Store store = open(directory())) {
      fill(store);
      rate(store, 8000, this::miss);
      store.flush();
      if (!onLevel0) {
        store.compact();
      }

      assertThat(rate(store, 1500, this::nearMiss)).isBetween(0.15, 0.27);
      rate(store, 20_000, this::nearMiss);

      assertThat(rate(store, 50_000, this::nearMiss)).isLessThan(0.0125);
      assertAllFound(store);
    }
  }

  @Test
  void aRebuildLearnsTheNewMissesButASecondOneGivesUp() {
    // These begin as keys do, and have one more byte.
    IntFunction<byte[]> longer = i -> Arrays.copyOf(nearMiss(i), 9);
    try (Store store = open(directory())) {
      teach(store);
      long compactions = store.stats().compactions();
      IntFunction<byte[]> shifted = i -> withLastByte(longer.apply(i), 1 + random.nextInt(255));

      rate(store, 30_000, shifted);
      assertThat(store.stats().compactions()).isEqualTo(compactions + 1);
      assertThat(bitsPerKey(store)).isLessThan(5);
      assertThat(rate(store, 30_000, shifted)).isLessThan(0.0125);

      rate(store, 60_000, this::nearMiss);
      assertThat(store.stats().compactions()).isEqualTo(compactions + 2);
      assertThat(bitsPerKey(store)).isGreaterThan(9.5);
    }
  }

  private static byte[] withLastByte(byte[] key, int value) {
    key[key.length - 1] = (byte) value;
    return key;
  }

  @Test
  void oneHotFalsePositiveRebuildsNothing() {
    try (Store store = open(directory())) {
      teach(store);
      long compactions = store.stats().compactions();
      byte[] hot =
          IntStream.range(0, 1000)
              .mapToObj(this::nearMiss)
              .filter(key -> rate(store, 1, i -> key) == 1)
              .findFirst()
              .orElseThrow();

      assertThat(rate(store, 200_000, i -> i % 4 == 0 ? hot : miss(i)))
          .isGreaterThanOrEqualTo(0.25);
      assertThat(store.stats().compactions()).isEqualTo(compactions);
    }
  }
}
