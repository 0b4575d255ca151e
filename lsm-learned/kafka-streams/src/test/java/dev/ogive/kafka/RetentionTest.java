package dev.ogive.kafka;

import static dev.ogive.kafka.Task.CHANGELOG;
import static dev.ogive.kafka.Task.bytes;
import static dev.ogive.kafka.Task.key;
import static dev.ogive.kafka.Task.texts;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.state.DslSessionParams;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.internals.WindowKeySchema;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Expired windows and sessions leave the disk, but not before that is safe. */
class RetentionTest {
  private static final Duration RETENTION = Duration.ofMinutes(2);
  private static final int MINUTE_MS = 60_000;

  @TempDir Path directory;

  private Task task(Guarantee guarantee) {
    return new Task(directory.resolve("0_0"), guarantee)
        .with(OgiveStores.MEMTABLE_BUDGET_BYTES_CONFIG, 512 << 10);
  }

  private static WindowBytesStoreSupplier windows() {
    return OgiveStores.persistentWindowStore("s", RETENTION, Duration.ofSeconds(1), false);
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void diskStaysBoundedAsTimePasses(Guarantee guarantee) {
    byte[] value = new byte[10_000];
    try (Task task =
        task(guarantee).with(StreamsConfig.STATESTORE_UNCOMMITTED_MAX_BYTES_CONFIG, 1 << 20)) {
      WindowStore<Bytes, byte[]> windows = task.open(windows());
      SessionStore<Bytes, byte[]> sessions =
          task.open(
              new OgiveDslStoreSuppliers()
                  .sessionStore(
                      new DslSessionParams(
                          "t", RETENTION, EmitStrategy.onWindowClose(), DslStoreFormat.PLAIN)));
      // Two megabytes a minute, of which three minutes are kept.
      for (long time = 0; time < 20 * MINUTE_MS; time += 600) {
        windows.put(key("k"), value, time);
        sessions.put(new Windowed<>(key("k"), new SessionWindow(time, time)), value);
        if (guarantee != Guarantee.EXACTLY_ONCE && time % 6_000 == 0) {
          windows.commit(Map.of(CHANGELOG, time));
          sessions.commit(Map.of(CHANGELOG, time));
        }
      }
      assertThat(texts(windows.all())).hasSize(200);
      assertThat(texts(sessions.fetch(key("k")))).hasSize(200);
      assertThat(Directories.sizeBytes(task.stateDir())).isBetween(4_000_000L, 10_000_000L);
    }
  }

  @Test
  void uncommittedTimeExpiresNothingOnDisk() throws IOException {
    try (Task task = task(Guarantee.TRANSACTIONAL)) {
      WindowStore<Bytes, byte[]> store = task.open(windows());
      store.put(key("k"), bytes("old"), 0);
      store.commit(Map.of(CHANGELOG, 0L));
      store.put(key("k"), bytes("new"), 10 * MINUTE_MS);
      assertThat(store.fetch(key("k"), 0)).isNull();
      try (Task next = task.afterCrash()) {
        assertThat(texts(next.open(windows()).all())).containsExactly("[k@0/1000]=old");
      }
      store.commit(Map.of(CHANGELOG, 1L));
      try (Task next = task.afterCrash()) {
        assertThat(texts(next.open(windows()).all())).containsExactly("[k@600000/601000]=new");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void anOpenIteratorOutlivesItsSegment(Guarantee guarantee) {
    try (Task task = task(guarantee)) {
      WindowStore<Bytes, byte[]> store = task.open(windows());
      store.put(key("k"), bytes("old"), 0);
      store.commit(Map.of(CHANGELOG, 0L));
      var iterator = store.all();
      store.put(key("k"), bytes("new"), 10 * MINUTE_MS);
      store.commit(Map.of(CHANGELOG, 1L));
      assertThat(texts(iterator)).containsExactly("[k@0/1000]=old");
    }
  }

  @ParameterizedTest
  @EnumSource
  void restoreDropsWhatHasExpired(Guarantee guarantee) throws IOException {
    try (Task task = task(guarantee)) {
      task.open(windows());
      task.restore(List.of(window(0, 0)));
      task.restore(List.of(window(1, MINUTE_MS), window(2, 10 * MINUTE_MS), window(3, 0)));
      try (Task next = task.afterCrash()) {
        WindowStore<Bytes, byte[]> store = next.open(windows());
        assertThat(texts(store.all())).containsExactly("[k@600000/601000]=v");
        assertThat(store.committedOffset(CHANGELOG)).isEqualTo(3);
      }
    }
  }

  private static ConsumerRecord<byte[], byte[]> window(long offset, long start) {
    return Task.change(
        offset, WindowKeySchema.toStoreKeyBinary(key("k"), start, 0).get(), bytes("v"));
  }

  @Test
  void theLongestRetentionAndLatestTimeDoNotOverflow() {
    try (Task task = task(Guarantee.AT_LEAST_ONCE)) {
      WindowStore<Bytes, byte[]> store =
          task.open(
              OgiveStores.persistentWindowStore(
                  "s", Duration.ofMillis(Long.MAX_VALUE), Duration.ofSeconds(1), false));
      store.put(key("k"), bytes("first"), 0);
      store.put(key("k"), bytes("last"), Long.MAX_VALUE - 1);
      assertThat(texts(store.fetch(key("k"), Long.MIN_VALUE, Long.MAX_VALUE)))
          .containsExactly("0=first", (Long.MAX_VALUE - 1) + "=last");
      assertThat(texts(store.backwardAll())).hasSize(2);
    }
  }
}
