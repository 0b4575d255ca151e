package dev.ogive;

import static dev.ogive.Stores.value;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.KeyRange;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds {@code compact()} in the middle of its long merge, and uses the store meanwhile. */
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FullCompactionTest {
  private static final int KEYS = 20_000;

  private final TestDisk disk = new TestDisk().withoutSyncs();
  private final TreeMap<Long, Long> model = new TreeMap<>();
  private final CompletableFuture<Void> resume = new CompletableFuture<>();
  @TempDir Path directory;

  @AfterEach
  void nothingLeaks() {
    disk.assertNothingOpen();
  }

  private void writeRandomly(ColumnFamily family, int writes, long seed) {
    Random random = new Random(seed);
    for (int i = 0; i < writes; i++) {
      long key = random.nextInt(KEYS);
      if (i % 200 == 0) {
        family.deleteRange(number(key), number(key + 40));
        model.subMap(key, key + 40).clear();
      } else if (i % 5 == 0) {
        family.delete(number(key));
        model.remove(key);
      } else {
        model.put(key, random.nextLong());
        family.put(number(key), value(model.get(key)));
      }
    }
  }

  private static void assertHolds(ReadView view, Map<Long, Long> expected) {
    assertThat(Stores.keys(view, KeyRange.all())).hasSize(expected.size());
    expected.forEach((key, seed) -> assertThat(view.get(number(key))).isEqualTo(value(seed)));
  }

  /** Returns once the merge has finished one table and is about to start the next. */
  private Future<Void> holdCompaction(ColumnFamily family) {
    writeRandomly(family, 15_000, 1);
    family.compact();
    FutureTask<Void> compaction = new FutureTask<>(family::compact, null);
    Thread compacting = new Thread(compaction);
    AtomicInteger tables = new AtomicInteger();
    CompletableFuture<Void> held = new CompletableFuture<>();
    disk.hook =
        call -> {
          if (Thread.currentThread() == compacting
              && call.matches("create .*sst")
              && tables.incrementAndGet() == 2) {
            held.complete(null);
            resume.join();
          }
        };
    compacting.setDaemon(true);
    compacting.start();
    held.join();
    return compaction;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void writesAreCompactedBesideIt(boolean eagerly) throws Exception {
    StoreOptions.Builder options = Stores.small(eagerly ? Stores.AT_ONCE : Stores.NEVER);
    Map<Long, Long> atCrash;
    try (Store store = disk.open(directory.resolve("store"), options)) {
      Future<Void> compaction = holdCompaction(store);
      long flushes = store.stats().flushes();
      writeRandomly(store, 15_000, 2);
      try (Snapshot snapshot = store.snapshot()) {
        Map<Long, Long> atSnapshot = new TreeMap<>(model);
        writeRandomly(store, 15_000, 3);
        // At 12 tables, level 0 holds writers back.
        assertThat(store.stats().flushes() - flushes).isGreaterThan(36);
        assertThat(store.stats().levels().get(0).tables()).isLessThanOrEqualTo(13);
        assertHolds(store, model);
        Stores.copy(directory.resolve("store"), directory.resolve("killed"));
        atCrash = new TreeMap<>(model);

        resume.complete(null);
        writeRandomly(store, 5000, 4);
        compaction.get();
        assertHolds(snapshot, atSnapshot);
        assertHolds(store, model);
      }
      store.compact();
      assertThat(store.stats().tables()).allMatch(table -> table.level() == 6);
      assertThat(store.stats().tableEntries()).isEqualTo(model.size());
    }
    try (Store recovered = disk.open(directory.resolve("killed"), options)) {
      assertHolds(recovered, atCrash);
    }
  }

  @Test
  void anIngestWaitsForIt() throws Exception {
    try (Store store = disk.open(directory.resolve("store"), Stores.small(Stores.NEVER))) {
      Future<Void> compaction = holdCompaction(store);
      Path table = Stores.table(directory.resolve("in.sst"), 0, 10, value(7));
      Thread ingesting = startAndAwaitBlocked(() -> store.ingest(List.of(table)));
      resume.complete(null);
      compaction.get();
      ingesting.join();
      LongStream.range(0, 10).forEach(key -> model.put(key, 7L));
      assertHolds(store, model);
    }
  }

  @Test
  void closeWaitsForItAndLosesNothing() throws Exception {
    Store store = disk.open(directory, Stores.small(Stores.NEVER));
    Future<Void> compaction = holdCompaction(store);
    writeRandomly(store, 5000, 2);
    Thread closing = startAndAwaitBlocked(store::close);
    resume.complete(null);
    closing.join();
    assertThatThrownBy(compaction::get).hasCauseInstanceOf(IllegalStateException.class);
    try (Store reopened = disk.open(directory, Stores.small(Stores.NEVER))) {
      assertHolds(reopened, model);
    }
  }

  @Test
  void droppingItsFamilyLeavesNoTable() throws Exception {
    try (Store store = disk.open(directory, Stores.small(Stores.NEVER))) {
      Future<Void> compaction = holdCompaction(store.family("gone"));
      store.dropFamily("gone");
      resume.complete(null);
      compaction.get();
      assertThat(Stores.files(directory, ".sst")).isEmpty();
    }
  }

  private static Thread startAndAwaitBlocked(Runnable work) throws InterruptedException {
    Thread thread = new Thread(work);
    thread.start();
    while (thread.getState() != Thread.State.WAITING) {
      assertThat(thread.isAlive()).as("it waits for the compaction").isTrue();
      Thread.sleep(1);
    }
    return thread;
  }
}
