package dev.ogive;

import static dev.ogive.Stores.AT_ONCE;
import static dev.ogive.Stores.NEVER;
import static dev.ogive.Stores.count;
import static dev.ogive.Stores.putRange;
import static dev.ogive.Stores.value;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When compaction runs, and what it leaves. */
class CompactionTest {
  private final TestDisk disk = new TestDisk().withoutSyncs();
  @TempDir Path directory;

  @AfterEach
  void nothingLeaks() {
    disk.assertNothingOpen();
  }

  private static void putRandom(Store store, int count) {
    Random random = new Random(1);
    for (int i = 0; i < count; i++) {
      store.put(number(random.nextLong()), value(i));
    }
  }

  private static void deleteEach(Store store, int from, int to) {
    for (int i = from; i < to; i++) {
      store.delete(number(i));
    }
  }

  @Test
  void mostDataSettlesOnTheLastLevel() {
    try (Store store = disk.open(directory, Stores.small(AT_ONCE))) {
      putRandom(store, 40_000);
      StoreStats stats = store.stats();
      assertThat(stats.levels().get(0).tables()).isLessThan(4);
      assertThat(stats.levels().get(6).fileBytes()).isGreaterThan(stats.tableBytes() * 3 / 4);
      assertThat(stats.levels().get(4).tables()).isPositive();
      assertThat(stats.writeAmplification()).isBetween(2.0, 12.0);
      assertThat(stats.trainingNanos()).isBetween(1L, stats.compactionNanos());

      store.compact();
      assertThat(store.stats().tables()).allMatch(table -> table.level() == 6);
      assertThat(store.stats().tableEntries()).isEqualTo(40_000);
      assertThat(Stores.files(directory, ".sst")).hasSameSizeAs(store.stats().tables());
    }
  }

  @Test
  void ascendingKeysAreNeverRewritten() {
    try (Store store = disk.open(directory, Stores.small(AT_ONCE))) {
      putRange(store, 0, 20_000);
      assertThat(store.stats().tablesMoved()).isPositive();
      assertThat(store.stats().writeAmplification()).isEqualTo(1.0);
      assertThat(count(store)).isEqualTo(20_000);
    }
  }

  @Test
  void frequentFlushesDoNotPileUpSmallTables() {
    try (Store store = disk.open(directory, Stores.on(AT_ONCE))) {
      for (int i = 0; i < 100; i++) {
        putRange(store, i, i + 1);
        store.flush();
      }
      assertThat(store.stats().tables()).hasSizeLessThan(5);
    }
  }

  @Test
  void writersDoTheWorkThatTheBackgroundDoesNot() {
    try (Store store = disk.open(directory, Stores.small(NEVER))) {
      putRandom(store, 20_000);
      StoreStats stats = store.stats();
      assertThat(stats.stalls()).isPositive();
      assertThat(stats.memtableBytes()).isLessThan(3 * (64 << 10));
      assertThat(stats.levels().get(0).tables()).isLessThanOrEqualTo(12);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void seeksOverDeletedKeysSetOffTheirRemoval(boolean putsFlushed) {
    try (Store store = disk.open(directory, Stores.on(AT_ONCE))) {
      putRange(store, 0, 100_001);
      if (putsFlushed) {
        store.flush();
      }
      deleteEach(store, 0, 100_000);
      for (int i = 0; i < 10; i++) {
        try (Cursor cursor = store.scan(KeyRange.all())) {
          assertThat(cursor.next()).isTrue();
          assertThat(cursor.key()).isEqualTo(number(100_000));
        }
      }
      assertThat(store.stats().memtableBytes()).isZero();
      assertThat(store.stats().tableEntries()).isOne();
    }
  }

  @Test
  void aFewTombstonesGoOnlyOnceScansSufferFromThem() {
    try (Store store = disk.open(directory, Stores.on(AT_ONCE))) {
      putRange(store, 0, 10_000);
      store.compact();
      deleteEach(store, 0, 500);
      store.flush();
      assertThat(store.stats().tableEntries()).isEqualTo(10_500);
      for (int i = 0; i < 300; i++) {
        assertThat(Stores.keys(store, KeyRange.between(number(0), number(501)))).hasSize(1);
      }
      assertThat(store.stats().tableEntries()).isEqualTo(9_500);
    }
  }

  @Test
  void tombstonesWaitForTheSnapshotsThatNeedWhatTheyHide() {
    try (Store store = disk.open(directory, Stores.on(AT_ONCE))) {
      putRange(store, 0, 5_000);
      try (Snapshot snapshot = store.snapshot()) {
        deleteEach(store, 0, 5_000);
        store.compact();
        assertThat(count(snapshot)).isEqualTo(5_000);
      }
      assertThat(Stores.files(directory, ".sst")).isEmpty();
    }
  }

  @Test
  void aRangeDeleteFreesTheTablesThatItCovers() {
    try (Store store = disk.open(directory, Stores.small(AT_ONCE))) {
      putRange(store, 0, 10_000);
      store.compact();
      store.deleteRange(number(100), number(9_900));
      store.flush();
      assertThat(store.stats().tableEntries()).isEqualTo(200);
      assertThat(count(store)).isEqualTo(200);
    }
  }

  @Test
  void aQueueTrimmedByNestedRangeDeletesStaysRight() {
    try (Store store = disk.open(directory, Stores.on(AT_ONCE))) {
      for (int i = 0; i < 5_000; i++) {
        putRange(store, i, i + 1);
        store.deleteRange(number(0), number(i));
        assertThat(store.get(number(i / 2 - 1))).isNull();
      }
      assertThat(Stores.keys(store, KeyRange.all())).containsExactly(number(4_999));
    }
  }

  @Test
  void oneThreadsDiskCallsRepeatExactly() {
    List<List<String>> runs = List.of(new ArrayList<>(), new ArrayList<>());
    for (int run = 0; run < 2; run++) {
      disk.hook = runs.get(run)::add;
      try (Store store = disk.open(directory.resolve(run + "/store"), Stores.small(AT_ONCE))) {
        runs.get(run).clear();
        for (int i = 0; i < 4; i++) {
          putRange(store.family("family" + i), 0, 100);
        }
        putRandom(store, 3_000);
      }
    }
    assertThat(runs.get(0)).isNotEmpty().isEqualTo(runs.get(1));
  }
}
