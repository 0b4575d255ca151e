package dev.ogive;

import static dev.ogive.Stores.count;
import static dev.ogive.Stores.putRange;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Use after close, and other misuse, throws. */
class LifecycleTest {
  private static final byte[] KEY = number(1);

  @TempDir Path directory;

  private static void assertAllClosed(Runnable... calls) {
    for (int i = 0; i < calls.length; i++) {
      assertThatIllegalStateException()
          .as("call %d", i)
          .isThrownBy(calls[i]::run)
          .withMessageContaining("closed");
    }
  }

  private static void assertClosed(ReadView view) {
    assertAllClosed(
        () -> view.get(KEY),
        () -> view.get(KEY, ByteBuffer.allocate(1)),
        () -> view.multiGet(List.of()),
        () -> view.scan(KeyRange.all()));
  }

  private static void assertClosed(Cursor cursor) {
    assertAllClosed(cursor::next, cursor::key, cursor::value, () -> cursor.seek(KEY));
  }

  @Test
  void everyMethodThrowsAfterClose() {
    TestDisk disk = new TestDisk();
    Store store = disk.open(directory, StoreOptions.builder());
    ColumnFamily other = store.family("other");
    putRange(store, 0, 10);
    store.flush();
    Snapshot snapshot = store.snapshot();
    WriteBatch batch = store.newBatch().put(KEY, KEY);
    Cursor cursor = store.scan(KeyRange.all());
    assertThat(cursor.next()).isTrue();

    store.close();
    disk.assertNothingOpen();
    assertClosed(cursor);
    assertClosed(snapshot);
    for (ColumnFamily family : List.of(store, other)) {
      assertClosed(family);
      assertAllClosed(
          () -> family.put(KEY, KEY),
          () -> family.delete(KEY),
          () -> family.deleteRange(KEY, KEY),
          () -> family.ingest(List.of()),
          () -> family.ingestByMoving(List.of()),
          family::compact,
          family::stats);
    }
    assertAllClosed(
        store::newBatch,
        () -> store.write(batch),
        store::sync,
        store::snapshot,
        () -> snapshot.of(other),
        () -> store.family("other"),
        () -> store.family("other", TableOptions.defaults()),
        store::familyNames,
        () -> store.dropFamily("other"),
        store::flush,
        store::awaitCompaction,
        () -> store.checkpoint(directory.resolve("checkpoint")));
    store.close();
    cursor.close();
    snapshot.close();
  }

  @Test
  void cursorsOutliveTheirSnapshotAndTheirTables() {
    try (Store store = Store.open(directory)) {
      putRange(store, 0, 2);
      store.flush();
      Snapshot snapshot = store.snapshot();
      Cursor cursor = snapshot.scan(KeyRange.all());
      assertThatIllegalStateException().isThrownBy(cursor::key).withMessageContaining("next()");
      snapshot.close();
      assertClosed(snapshot);
      store.deleteRange(number(0), number(2));
      store.compact();
      assertThat(store.stats().openCursors()).isOne();
      assertThat(cursor.next() && cursor.next()).isTrue();
      assertThat(cursor.value()).isEqualTo(Stores.value(1));
      assertThat(cursor.next() || cursor.next()).isFalse();
      assertThatIllegalStateException().isThrownBy(cursor::value);
      cursor.close();
      assertClosed(cursor);
      assertThat(Stores.files(directory, ".sst")).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource
  void anInterruptedThreadBreaksNothing(ReadMode mode) {
    try (Store store = Store.open(directory, Stores.small(Stores.NEVER).readMode(mode).build())) {
      Thread.currentThread().interrupt();
      try {
        putRange(store, 0, 2_000);
        store.sync();
        store.compact();
        assertThat(count(store)).isEqualTo(2_000);
      } finally {
        assertThat(Thread.interrupted()).isTrue();
      }
      assertThat(count(store)).isEqualTo(2_000);
    }
  }

  @Test
  void thingsOfAnotherStoreAreRefused() {
    try (Store one = Store.open(directory.resolve("1"));
        Store two = Store.open(directory.resolve("2"));
        Snapshot snapshot = one.snapshot()) {
      List<Runnable> mixes =
          List.of(
              () -> one.write(two.newBatch()),
              () -> one.newBatch().put(two, KEY, KEY),
              () -> snapshot.of(two));
      mixes.forEach(
          mix -> assertThatThrownBy(mix::run).isInstanceOf(IllegalArgumentException.class));
    }
  }

  @Test
  void badOptionsAreRefusedByName() {
    assertThatThrownBy(() -> StoreOptions.builder().memtableBytes(1))
        .hasMessageContaining("memtableBytes");
    assertThatThrownBy(() -> StoreOptions.builder().tableBytes(1L << 40))
        .hasMessageContaining("tableBytes");
    assertThatThrownBy(() -> SharedResources.builder().backgroundThreads(0))
        .hasMessageContaining("backgroundThreads");
  }
}
