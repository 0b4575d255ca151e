package dev.ogive;

import static dev.ogive.Stores.AT_ONCE;
import static dev.ogive.Stores.NEVER;
import static dev.ogive.Stores.count;
import static dev.ogive.Stores.putRange;
import static dev.ogive.Stores.value;
import static dev.ogive.table.KeyShape.number;
import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.ReadMode;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.page.Block;
import dev.ogive.table.internal.page.PageCache;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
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

  @ParameterizedTest
  @EnumSource(ReadMode.class)
  void aReadOnlyStoreOutlivesTheTablesThatTheWriterDeletes(ReadMode mode) {
    SharedResources scarce = SharedResources.builder().maxOpenFiles(1).cacheBytes(0).build();
    StoreOptions.Builder readOnly =
        StoreOptions.builder().readOnly(true).readMode(mode).resources(scarce);
    try (Store writer = disk.open(directory, Stores.small(NEVER))) {
      putRange(writer, 0, 3000);
      writer.flush();
      try (Store reader = disk.open(directory, readOnly)) {
        deleteEach(writer, 0, 1000);
        writer.compact();
        assertThat(reader.stats().tables())
            .hasSizeGreaterThan(2)
            .noneMatch(table -> Files.exists(table.file()));
        assertThat(reader.get(number(7))).isEqualTo(value(7));
        assertThat(count(reader)).isEqualTo(3000);
      }
    }
  }

  /** With tiny tables, the key that is out of order starts one, so no writer refuses it. */
  @ParameterizedTest
  @ValueSource(ints = {4 << 10, 1 << 20})
  void aTableOutOfOrderUnderRightChecksumsIsCorrupt(int tableBytes) throws IOException {
    Path file;
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      for (String key : List.of("key-b", "key-f", "key-m", "key-x")) {
        store.put(text(key), new byte[key.equals("key-b") ? 1 : 5000]);
      }
      store.flush();
      file = store.stats().tables().get(0).file();
    }
    replaceInPages(file, (byte) 'm', (byte) 'c');
    try (Store store = disk.open(directory, Stores.on(NEVER).tableBytes(tableBytes))) {
      assertThatThrownBy(store::compact)
          .isInstanceOf(CorruptionException.class)
          .hasMessageContaining(file.toString());
      assertThat(Stores.files(directory, ".sst")).containsExactly(file);
    }
  }

  /** Changes a byte wherever a key ends with it, and mends the checksums. */
  private static void replaceInPages(Path file, byte from, byte to) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    TableAccess access = new TableAccess(Disk.local(), ReadMode.MAPPED, new PageCache(0, 1));
    try (Table table = Table.open(file, access, 0)) {
      for (int page = 0; page < table.translation().pageCount(); page++) {
        int start = (int) table.translation().offset(page);
        int length = (int) table.translation().offset(page + 1) - start;
        for (int i = start + Block.PAYLOAD; i < start + length - 2; i++) {
          // It follows the rest of the key in a prefix, or comes before a version and a value.
          boolean endsKey = bytes[i - 1] == '-' || (bytes[i + 1] == 0 && bytes[i + 2] == 0);
          bytes[i] = bytes[i] == from && endsKey ? to : bytes[i];
        }
        if (length > 0) {
          Bytes.putInt(bytes, start, Block.checksum(ByteBuffer.wrap(bytes), start, length, start));
        }
      }
    }
    Files.write(file, bytes);
  }
}
