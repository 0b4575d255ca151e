package dev.ogive;

import static dev.ogive.Stores.AT_ONCE;
import static dev.ogive.Stores.NEVER;
import static dev.ogive.Stores.count;
import static dev.ogive.Stores.putRange;
import static dev.ogive.Stores.value;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.KeyRange;
import dev.ogive.table.TableReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A damaged table stops its own keys, and the rest of the store goes on. */
class CompactingAroundDamageTest {
  private static final int FROM = 5_000;
  private static final int TO = 5_300;

  private final TestDisk disk = new TestDisk().withoutSyncs();
  @TempDir Path directory;

  @AfterEach
  void nothingLeaks() {
    disk.assertNothingOpen();
  }

  /** Fills the last level, and returns a table with some of the keys from FROM to TO. */
  private Path fill(Store store, boolean onLevel0) {
    putRange(store, 0, 10_000);
    store.compact();
    if (onLevel0) {
      putRange(store, FROM, TO);
      store.flush();
      return store.stats().tables().get(0).file();
    }
    for (TableStats table : store.stats().tables()) {
      try (TableReader reader = TableReader.open(table.file())) {
        if (reader.get(number(FROM)) != null) {
          return table.file();
        }
      }
    }
    throw new AssertionError("no table has the key");
  }

  /** Hits an odd key and an even one. A second call undoes that. */
  private static void flipNeighbours(Path table) {
    for (int position = 10_000; position < 10_300; position += 50) {
      Stores.flip(table, position);
    }
  }

  /** Returns the keys that failed. Every other one must be right. */
  private static List<Integer> failingKeys(Store store) {
    List<Integer> failing = new ArrayList<>();
    for (int key = 0; key < 10_000; key++) {
      try {
        assertThat(store.get(number(key))).isEqualTo(value(key));
      } catch (CorruptionException e) {
        failing.add(key);
      }
    }
    return failing;
  }

  /** Writes odd keys all over, so that every new table overlaps the damage. */
  private static void assertWritesGoOn(Store store) {
    Random random = new Random(1);
    for (int i = 0; i < 15_000; i++) {
      int key = random.nextInt(10_000) | 1;
      store.put(number(key), value(key));
    }
    store.awaitCompaction();
    assertThat(store.stats().flushes()).isGreaterThan(32);
    assertThat(store.stats().levels().get(0).tables()).isLessThan(4);
  }

  @ParameterizedTest
  @CsvSource({"true,true", "true,false", "false,true", "false,false"})
  void compactionGoesAroundIt(boolean onLevel0, boolean inBackground) {
    try (Store store = disk.open(directory, Stores.small(inBackground ? AT_ONCE : NEVER))) {
      Path table = fill(store, onLevel0);
      flipNeighbours(table);
      assertWritesGoOn(store);
      assertThat(failingKeys(store))
          .hasSizeBetween(1, 100)
          .allMatch(key -> key >= 4_000 && key < 6_000);
      assertThat(store.stats().tables())
          .filteredOn(TableStats::damaged)
          .map(TableStats::file)
          .containsExactly(table);
      assertThatExceptionOfType(CorruptionException.class)
          .isThrownBy(store::compact)
          .withMessageContaining(table.toString());

      flipNeighbours(table);
      store.compact();
      assertThat(failingKeys(store)).isEmpty();
      assertThat(store.stats().tables()).noneMatch(TableStats::damaged);
    }
  }

  @ParameterizedTest
  @CsvSource({"true,0", "true,10000", "false,0", "false,10000"})
  void aStoreOpensWithATableThatDoesNot(boolean onLevel0, int bytesLeft) throws IOException {
    Path table;
    try (Store store = disk.open(directory, Stores.small(NEVER))) {
      table = fill(store, onLevel0);
    }
    byte[] whole = Files.readAllBytes(table);
    Files.write(table, Arrays.copyOf(whole, bytesLeft));
    try (Store store = disk.open(directory, Stores.small(NEVER))) {
      assertThat(store.stats().tables()).filteredOn(TableStats::damaged).hasSize(1);
      List<Integer> failing = failingKeys(store);
      assertThat(failing).contains(FROM).hasSizeLessThan(1_000);
      int first = failing.get(0);
      int end = failing.get(failing.size() - 1) + 1;
      for (KeyRange range :
          List.of(KeyRange.between(number(0), number(first)), KeyRange.from(number(end)))) {
        int keys = range.upperBound() == null ? 10_000 - end : first;
        assertThat(Stores.keys(store, range)).hasSize(keys);
        assertThat(Stores.keys(store, range.reversed())).hasSize(keys);
      }
      assertThatThrownBy(() -> count(store)).isInstanceOf(CorruptionException.class);
      assertWritesGoOn(store);
    }
    Files.write(table, whole);
    try (Store store = disk.open(directory, Stores.small(NEVER))) {
      assertThat(failingKeys(store)).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void deletingItsKeysLetsACompactionDropIt(boolean opens) throws IOException {
    Path table;
    try (Store store = disk.open(directory, Stores.small(NEVER))) {
      table = fill(store, false);
    }
    Stores.flip(table, opens ? 10_000 : Files.size(table) - 12);
    try (Store store = disk.open(directory, Stores.small(NEVER))) {
      assertThatThrownBy(store::compact).isInstanceOf(CorruptionException.class);
      store.deleteRange(number(4_000), number(6_000));
      store.compact();
      assertThat(table).doesNotExist();
      assertThat(count(store)).isEqualTo(8_000);
    }
  }

  @Test
  void otherFamiliesAreStillCompacted() {
    try (Store store = disk.open(directory, Stores.small(NEVER))) {
      Stores.flip(fill(store, false), 10_000);
      ColumnFamily other = store.family("other");
      putRange(other, 0, 100);
      assertThatThrownBy(store::compact).isInstanceOf(CorruptionException.class);
      assertThat(other.stats().tables()).map(TableStats::level).containsExactly(6);
    }
  }
}
