package dev.ogive;

import static dev.ogive.Stores.NEVER;
import static dev.ogive.Stores.count;
import static dev.ogive.Stores.putRange;
import static dev.ogive.Stores.table;
import static dev.ogive.Stores.value;
import static dev.ogive.table.KeyShape.number;
import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.CorruptionException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that come from outside a store, or go out of it. */
class IngestAndCheckpointTest {
  @TempDir Path directory;
  @TempDir Path outside;

  private Store open(boolean links) {
    TestDisk disk = links ? new TestDisk() : new TestDisk().withoutLinks();
    return disk.open(directory, Stores.on(NEVER));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void ingestedTablesAreNewerThanEarlierWritesAndOlderThanLaterOnes(boolean links) {
    try (Store store = open(links)) {
      putRange(store, 0, 10);
      try (Snapshot before = store.snapshot()) {
        store.ingestByMoving(
            List.of(
                table(outside.resolve("a"), 5, 20, text("a")),
                table(outside.resolve("empty"), 0, 0, text("")),
                table(outside.resolve("b"), 15, 30, text("b"))));
        assertThat(count(before)).isEqualTo(10);
      }
      putRange(store, 29, 30);
    }
    assertThat(outside).isEmptyDirectory();
    try (Store store = open(links)) {
      assertThat(store.multiGet(List.of(number(4), number(5), number(15), number(29))))
          .containsExactly(value(4), text("a"), text("b"), value(29));
    }
  }

  @Test
  void disjointTablesGoStraightToTheLastLevel() {
    try (Store store = open(true)) {
      Path first = table(outside.resolve("a"), 0, 10, text("a"));
      store.ingest(List.of(first, table(outside.resolve("b"), 10, 20, text("b"))));
      assertThat(first).exists();
      assertThat(store.stats().levels().get(6).tables()).isEqualTo(2);
    }
  }

  @Test
  void oneBadTableKeepsAllOut() throws IOException {
    Path good = table(outside.resolve("good"), 0, 10, text("v"));
    Path bad = table(outside.resolve("bad"), 10, 1_000, value(0));
    byte[] bytes = Files.readAllBytes(bad);
    bytes[bytes.length / 2] ^= 1;
    Files.write(bad, bytes);
    try (Store store = open(true)) {
      assertThatThrownBy(() -> store.ingestByMoving(List.of(good, bad)))
          .isInstanceOf(CorruptionException.class)
          .hasMessageContaining(bad.toString());
      assertThat(count(store)).isZero();
      assertThat(good).exists();

      putRange(store, 0, 1);
      store.flush();
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.ingest(Stores.files(directory, ".sst")));
    }
  }

  @Test
  void aStoreDoesNotIngestItsOwnFiles() {
    try (Store store = open(true)) {
      store.ingest(List.of(table(outside.resolve("a"), 0, 10, text("a"))));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.ingestByMoving(Stores.files(directory, ".sst")));
    }
    try (Store store = open(true)) {
      assertThat(count(store)).isEqualTo(10);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCheckpointIsAStoreOfItsOwn(boolean links) throws IOException {
    Path checkpoint = outside.resolve("new/checkpoint");
    try (Store store = open(links)) {
      putRange(store.family("f"), 0, 10);
      store.checkpoint(checkpoint);
      Path table = Stores.files(directory, ".sst").get(0);
      assertThat(Files.isSameFile(table, checkpoint.resolve(table.getFileName()))).isEqualTo(links);
      assertThatIllegalArgumentException().isThrownBy(() -> store.checkpoint(checkpoint));
      store.dropFamily("f");
    }
    try (Store store = Store.open(checkpoint)) {
      putRange(store.family("f"), 10, 11);
      assertThat(count(store.family("f"))).isEqualTo(11);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCheckpointIsNotHarmedByACloseOrAnotherIntoTheSameDirectory(boolean closes)
      throws InterruptedException {
    TestDisk disk = new TestDisk().withoutSyncs();
    Store store = disk.open(directory, Stores.on(NEVER));
    putRange(store, 0, 10);
    Runnable closeAndCompact =
        () -> {
          store.close();
          try (Store next = Store.open(directory)) {
            next.compact();
          }
        };
    FutureTask<?> other =
        new FutureTask<>(closes ? closeAndCompact : () -> store.checkpoint(outside), true);
    Thread thread = new Thread(other);
    disk.hook =
        call -> {
          if (call.startsWith("link ")) {
            disk.heal();
            thread.start();
            while (thread.isAlive() && thread.getState() != Thread.State.BLOCKED) {
              LockSupport.parkNanos(100_000);
            }
          }
        };
    store.checkpoint(outside);
    thread.join();
    if (closes) {
      assertThatCode(other::get).doesNotThrowAnyException();
    } else {
      assertThatThrownBy(other::get).hasMessageContaining("needs an empty directory");
    }
    store.close();
    try (Store copy = Store.open(outside)) {
      assertThat(count(copy)).isEqualTo(10);
    }
  }
}
