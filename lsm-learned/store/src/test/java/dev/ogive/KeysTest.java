package dev.ogive;

import static dev.ogive.Stores.hex;
import static dev.ogive.Stores.keys;
import static dev.ogive.table.KeyShape.number;
import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.KeyShape;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keys and values at the edges, wherever the store may hold them. */
class KeysTest {
  @TempDir Path directory;

  /** Checks the writes in the memtable, from the log, in a flushed table, and compacted. */
  private void everywhere(Consumer<Store> writes, Consumer<Store> check) {
    StoreOptions options = Stores.on(Stores.NEVER).build();
    try (Store store = Store.open(directory, options)) {
      writes.accept(store);
      check.accept(store);
    }
    try (Store store = Store.open(directory, StoreOptions.builder().readOnly(true).build())) {
      check.accept(store);
    }
    try (Store store = Store.open(directory, options)) {
      check.accept(store);
      store.compact();
      check.accept(store);
    }
  }

  private void withKeys(List<byte[]> keys, Consumer<Store> check) {
    everywhere(store -> keys.forEach(key -> store.put(key, key)), check);
  }

  @Test
  void prefixOfAllOnesRunsToTheEnd() {
    withKeys(
        List.of(hex("FE"), hex("FF"), hex("FF00"), hex("FF10")),
        store ->
            assertThat(keys(store, KeyRange.prefix(hex("FF"))))
                .containsExactly(hex("FF"), hex("FF00"), hex("FF10")));
  }

  @Test
  void orderIsUnsigned() {
    withKeys(
        List.of(hex("6E"), hex("96")),
        store ->
            assertThat(keys(store, KeyRange.all().reversed()))
                .containsExactly(hex("96"), hex("6E")));
  }

  @Test
  void upperBoundExcludesItsExtensions() {
    KeyRange range = KeyRange.between(text(""), text("key30"));
    withKeys(
        List.of(text("key3"), text("key30"), text("key301")),
        store -> {
          assertThat(keys(store, range)).containsExactly(text("key3"));
          assertThat(keys(store, range.reversed())).containsExactly(text("key3"));
        });
  }

  @Test
  void emptyIsNotAbsent() {
    everywhere(
        store -> {
          store.put(text(""), text("v"));
          store.put(text("k"), text(""));
        },
        store -> {
          assertThat(Stores.texts(store)).containsExactly("=v", "k=");
          assertThat(store.get(text(""))).isEqualTo(text("v"));
          assertThat(store.get(text("k"))).isEmpty();
          assertThat(store.get(text("k"), ByteBuffer.allocate(0))).isZero();
          assertThat(store.get(text("j"))).isNull();
        });
  }

  @Test
  void probesShorterThanTheCommonPrefix() {
    List<byte[]> keys = List.of(text("pre/a"), text("pre/a\0"), text("pre/a\0\0"));
    withKeys(
        keys,
        store -> {
          keys.forEach(key -> assertThat(store.get(key)).isEqualTo(key));
          assertThat(store.get(text("pr"))).isNull();
          assertThat(store.get(text("pre/a\0\0\0"))).isNull();
          assertThat(keys(store, KeyRange.from(text("pr")))).containsExactlyElementsOf(keys);
          assertThat(keys(store, KeyRange.from(text("q")))).isEmpty();
          try (Cursor cursor = store.scan(KeyRange.all().reversed())) {
            cursor.seek(keys.get(1));
            assertThat(cursor.next()).isTrue();
            assertThat(cursor.key()).isEqualTo(keys.get(1));
          }
        });
  }

  @Test
  void extremeNumbersBesideDenseIds() {
    List<byte[]> keys = new ArrayList<>();
    for (long i = 0; i < 5_000; i++) {
      keys.add(number(i));
    }
    for (long i = 0; i < 20; i++) {
      keys.add(number((1L << 53) + i));
    }
    for (long i = -20; i < 0; i++) {
      keys.add(number(i));
    }
    withKeys(
        keys,
        store -> {
          assertThat(store.multiGet(keys)).containsExactlyElementsOf(keys);
          assertThat(keys(store, KeyRange.all())).containsExactlyElementsOf(keys);
        });
  }

  @Test
  void longKeysAndAHugeValue() {
    Random random = new Random(1);
    List<byte[]> keys =
        List.of(128, 780, 65_536).stream().map(length -> KeyShape.bytes(random, length)).toList();
    byte[] huge = KeyShape.bytes(random, 64 << 20);
    everywhere(
        store -> {
          keys.forEach(key -> store.put(key, key));
          store.put(text("huge"), huge);
        },
        store -> {
          assertThat(store.multiGet(keys)).containsExactlyElementsOf(keys);
          assertThat(Arrays.equals(store.get(text("huge")), huge)).isTrue();
        });
  }

  @Test
  void refusesWhatIsPastALimitAndNamesIt() {
    byte[] longKey = new byte[Store.MAX_KEY_BYTES + 1];
    try (Store store = Store.open(directory)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.put(longKey, text("")))
          .withMessageContaining("65536");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.deleteRange(text(""), longKey))
          .withMessageContaining("65536");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.put(text("k"), new byte[Store.MAX_VALUE_BYTES + 1]))
          .withMessageContaining("268435456");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.deleteRange(text("b"), text("a")));
      WriteBatch batch = store.newBatch();
      byte[] empty = {};
      for (int i = 0; i < Store.MAX_BATCH_OPERATIONS; i++) {
        batch.delete(empty);
      }
      assertThatIllegalArgumentException()
          .isThrownBy(() -> batch.delete(empty))
          .withMessageContaining("16777216");
      assertThat(batch.size()).isEqualTo(Store.MAX_BATCH_OPERATIONS);
      assertThat(store.get(longKey)).isNull();
      assertThat(Stores.count(store)).isZero();
    }
  }

  @Test
  void aBatchTakesTheLargestValueButNotTwo() {
    byte[] largest = new byte[Store.MAX_VALUE_BYTES];
    try (Store store = Store.open(directory)) {
      WriteBatch batch = store.newBatch().put(text("a"), largest);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> batch.put(text("b"), largest))
          .withMessageContaining("536870912");
      assertThat(batch.size()).isOne();
    }
  }

  @Test
  void bufferGetsLeaveTheBufferAloneWhenTheValueDoesNotFit() {
    everywhere(
        store -> store.put(text("k"), text("abc")),
        store -> {
          ByteBuffer buffer = ByteBuffer.allocateDirect(5).position(3);
          assertThat(store.get(text("k"), buffer)).isEqualTo(3);
          assertThat(buffer.get(3)).isZero();
          assertThat(store.get(text("k"), buffer.position(2))).isEqualTo(3);
          assertThat(buffer).isEqualTo(ByteBuffer.wrap(text("abc")));
          assertThat(store.get(text("j"), buffer)).isEqualTo(Store.ABSENT);
        });
  }

  @Test
  void eachOfManySnapshotsSeesItsOwnVersion() {
    byte[] key = text("hot");
    List<Snapshot> snapshots = new ArrayList<>();
    try (Store store = Store.open(directory)) {
      for (int i = 0; i < 50_000; i++) {
        store.put(key, number(i));
        snapshots.add(store.snapshot());
      }
      store.put(text("next"), text(""));
      for (String place : List.of("in the memtable", "in a table")) {
        for (int i = 0; i < snapshots.size(); i++) {
          assertThat(snapshots.get(i).get(key)).as(place).isEqualTo(number(i));
        }
        assertThat(Stores.count(store)).isEqualTo(2);
        store.compact();
      }
      snapshots.forEach(Snapshot::close);
      store.compact();
      assertThat(store.stats().tableEntries()).isEqualTo(2);
    }
  }
}
