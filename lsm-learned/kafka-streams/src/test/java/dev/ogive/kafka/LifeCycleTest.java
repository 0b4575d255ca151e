package dev.ogive.kafka;

import static dev.ogive.kafka.Task.CHANGELOG;
import static dev.ogive.kafka.Task.bytes;
import static dev.ogive.kafka.Task.key;
import static dev.ogive.kafka.Task.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.Store;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.UnsupportedFormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.WindowStore;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Opening, closing, settings, limits, and directories that hold something else. */
class LifeCycleTest {
  private static final Duration HOUR = Duration.ofHours(1);

  @TempDir Path directory;

  private Task task() {
    return new Task(directory.resolve("0_0"), Guarantee.TRANSACTIONAL);
  }

  @Test
  void aClosedStoreAndItsIteratorsThrowWhatKafkaExpects() {
    try (Task task = task()) {
      KeyValueStore<Bytes, byte[]> store = task.openKeyValues();
      WindowStore<Bytes, byte[]> windows =
          task.open(OgiveStores.persistentWindowStore("w", HOUR, HOUR, false));
      store.put(key("a"), bytes("1"));
      store.commit(Map.of());
      var open = store.all();
      var closed = store.all();
      closed.close();
      assertThatThrownBy(closed::hasNext).isInstanceOf(InvalidStateStoreException.class);
      assertThat(open.peekNextKey()).isEqualTo(key("a"));
      task.close();

      List<Runnable> calls =
          List.of(
              open::next,
              store::all,
              store::approximateNumEntries,
              () -> store.get(key("a")),
              () -> store.put(key("a"), null),
              windows::all,
              () -> windows.put(key("a"), null, 0));
      for (Runnable call : calls) {
        assertThatThrownBy(call::run).isInstanceOf(InvalidStateStoreException.class);
      }
      open.close();
      assertThat(store.isOpen()).isFalse();
    }
  }

  @Test
  void aCountThatIsOvertakenByCloseThrowsWhatKafkaExpects() {
    try (Task task = new Task(directory, Guarantee.AT_LEAST_ONCE)) {
      KeyValueStore<Bytes, byte[]> store = task.openKeyValues();
      for (int i = 0; i < 9_000; i++) {
        store.put(key("k" + i), bytes("1"));
      }
      for (int round = 0; round < 5; round++) {
        CompletableFuture<Long> firstCount = new CompletableFuture<>();
        CompletableFuture<Void> counting =
            CompletableFuture.runAsync(
                () -> {
                  while (true) {
                    firstCount.complete(store.approximateNumEntries());
                  }
                });
        assertThat(CompletableFuture.anyOf(firstCount, counting).join()).isEqualTo(9_000L);
        store.close();
        assertThatThrownBy(counting::join).hasCauseInstanceOf(InvalidStateStoreException.class);
        store.init(task, store);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void arraysAreNeverShared(Guarantee guarantee) {
    try (Task task = new Task(directory, guarantee)) {
      KeyValueStore<Bytes, byte[]> store = task.openKeyValues();
      byte[] array = bytes("a");
      store.put(Bytes.wrap(array), array);
      array[0]++;
      store.get(key("a"))[0]++;
      try (var all = store.all()) {
        KeyValue<Bytes, byte[]> entry = all.next();
        entry.key.get()[0]++;
        entry.value[0]++;
        assertThatThrownBy(all::next).isInstanceOf(NoSuchElementException.class);
      }
      assertThat(texts(store.all())).containsExactly("a=a");
    }
  }

  @Test
  void aKeyPastTheLimitIsRefusedAtOnceAndSpoilsNoCommit() {
    try (Task task = task()) {
      KeyValueStore<Bytes, byte[]> store = task.openKeyValues();
      Bytes longest = Bytes.wrap(new byte[Store.MAX_KEY_BYTES]);
      Bytes tooLong = Bytes.wrap(new byte[Store.MAX_KEY_BYTES + 1]);
      store.put(longest, bytes("1"));
      assertThatThrownBy(() -> store.put(tooLong, bytes("1")))
          .hasMessageContainingAll("65537", "65536", "store s");
      store.commit(Map.of());
      assertThat(store.get(tooLong)).isNull();
      assertThat(texts(store.range(longest, longest))).hasSize(1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ogive.cache.byte, 1",
    "ogive.cache.bytes, lots",
    "ogive.memtable.budget.bytes, 5",
    "ogive.background.threads, 0",
    "ogive.compression, gzip"
  })
  void aBadSettingFailsByName(String key, String value) {
    try (Task task = task().with(key, value)) {
      assertThatThrownBy(task::openKeyValues)
          .isInstanceOf(ConfigException.class)
          .hasMessageContaining(key);
      assertThatThrownBy(() -> new OgiveDslStoreSuppliers().configure(task.config))
          .hasMessageContaining(key);
    }
  }

  @Test
  void badSuppliersAreRefused() {
    for (String name : List.of("", "..", "a/b", "s~rocksdb")) {
      assertThatThrownBy(() -> OgiveStores.persistentKeyValueStore(name))
          .hasMessageContaining("store name '" + name + "'");
    }
    assertThatThrownBy(() -> OgiveStores.persistentSessionStore("s", HOUR.negated()))
        .hasMessageContaining("retentionPeriod");
    assertThatThrownBy(() -> OgiveStores.persistentWindowStore("s", HOUR, HOUR.plus(HOUR), false))
        .hasMessageContaining("shorter than its window size");
  }

  @Test
  @Tag("slow")
  void hundredsOfStoresShareOneBudget() {
    long before = usedHeapBytes();
    try (Task task =
        new Task(directory, Guarantee.AT_LEAST_ONCE)
            .with(OgiveStores.MEMTABLE_BUDGET_BYTES_CONFIG, "8000000")) {
      List<KeyValueStore<Bytes, byte[]>> stores = new ArrayList<>();
      for (int i = 0; i < 200; i++) {
        stores.add(task.open(OgiveStores.persistentKeyValueStore("s" + i)));
        stores.get(i).put(key("k"), bytes("v"));
        stores.get(i).commit(Map.of(CHANGELOG, 0L));
      }
      assertThat((usedHeapBytes() - before) / 200).isLessThan(32 << 10);
      assertThat(Directories.sizeBytes(task.stateDir()) / 200).isLessThan(16 << 10);

      for (int i = 0; i < 60_000; i++) {
        stores.get(i % 20).put(key("k" + i), new byte[1_000]);
      }
      assertThat(usedHeapBytes() - before).isLessThan(30_000_000);
      assertThat(stores.get(0).approximateNumEntries()).isEqualTo(3_001);
    }
  }

  private static long usedHeapBytes() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  @Test
  void aLargeCompressedStoreEstimatesItsEntries() {
    try (Task task = task().with(OgiveStores.COMPRESSION_CONFIG, "lz4")) {
      KeyValueStore<Bytes, byte[]> store = task.openKeyValues();
      for (int i = 0; i < 50_000; i++) {
        store.put(key("k" + i), new byte[100]);
      }
      store.commit(Map.of());
      assertThat(store.approximateNumEntries()).isBetween(40_000L, 65_000L);
      store.close();
      assertThat(task.openKeyValues().approximateNumEntries()).isEqualTo(50_000);
      assertThat(Directories.sizeBytes(task.stateDir())).isLessThan(2_500_000);
    }
  }

  private void writeOneEntry(Map<TopicPartition, Long> offsets) {
    try (Task task = task()) {
      KeyValueStore<Bytes, byte[]> store = task.openKeyValues();
      store.put(key("a"), bytes("1"));
      store.commit(offsets);
    }
  }

  @Test
  void anotherLayoutIsRestoredFromTheChangelog() {
    writeOneEntry(Map.of(CHANGELOG, 7L));
    try (Task task = task()) {
      var store = task.open(OgiveStores.persistentTimestampedKeyValueStore("s"));
      assertThat(store.committedOffset(CHANGELOG)).isNull();
      assertThat(texts(store.all())).isEmpty();
    }
  }

  @Test
  void anotherLayoutWithoutAChangelogIsRefusedAndNothingLost() {
    writeOneEntry(Map.of());
    try (Task task = task()) {
      assertThatThrownBy(() -> task.open(OgiveStores.persistentSessionStore("s", HOUR)))
          .isInstanceOf(ProcessorStateException.class)
          .hasMessageContainingAll("key-value PLAIN", "session PLAIN segment=1800000");
      assertThat(texts(task.openKeyValues().all())).containsExactly("a=1");
    }
  }

  @Test
  void anOldCheckpointFileGivesNoOffset() throws IOException {
    Path checkpoint = Files.createFile(directory.resolve(".checkpoint"));
    try (Task task = new Task(directory, Guarantee.AT_LEAST_ONCE)) {
      KeyValueStore<Bytes, byte[]> store = task.openKeyValues();
      store.commit(Map.of(CHANGELOG, 99L));
      Files.delete(checkpoint);
      assertThat(store.committedOffset(CHANGELOG)).isNull();
      store.commit(Map.of(CHANGELOG, 7L));
      assertThat(store.committedOffset(CHANGELOG)).isEqualTo(7);
    }
  }

  @Test
  void aLaterVersionIsRefusedByName() {
    writeOneEntry(Map.of(CHANGELOG, 7L));
    try (Store files = Store.open(directory.resolve("0_0/ogive/s"))) {
      files.put(bytes("version"), bytes("2"));
    }
    try (Task task = task()) {
      assertThatThrownBy(task::openKeyValues)
          .hasCauseInstanceOf(UnsupportedFormatException.class)
          .hasMessageContaining("state store version 2");
    }
  }

  @Test
  void someoneElsesStoreIsRefused() {
    try (Store files = Store.open(directory.resolve("0_0/ogive/s"))) {
      files.put(bytes("theirs"), bytes("1"));
    }
    try (Task task = task()) {
      assertThatThrownBy(task::openKeyValues).hasCauseInstanceOf(ForeignFileException.class);
    }
  }
}
