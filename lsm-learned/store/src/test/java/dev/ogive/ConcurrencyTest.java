package dev.ogive;

import static dev.ogive.Stores.putRange;
import static dev.ogive.Stores.value;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.ReadMode;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Readers, writers, compaction and close, all at once. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ConcurrencyTest {
  private static final int BATCH_KEYS = 20;
  private static final List<byte[]> KEYS =
      LongStream.range(0, BATCH_KEYS).mapToObj(i -> number(i)).toList();

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<?>> running = new ArrayList<>();
  private final AtomicBoolean stop = new AtomicBoolean();
  private final TestDisk disk = new TestDisk().withoutSyncs();
  @TempDir Path directory;

  @AfterEach
  void nothingLeaks() {
    stop.set(true);
    threads.shutdown();
    disk.assertNothingOpen();
  }

  private Store open() {
    return disk.open(directory.resolve("store"), Stores.small(threads));
  }

  /** Repeats a step on its own thread until told to stop, or until the store is closed. */
  private void repeat(Runnable step) {
    running.add(
        threads.submit(
            () -> {
              try {
                do {
                  step.run();
                } while (!stop.get());
              } catch (IllegalStateException e) {
                assertThat(e).hasMessageEndingWith("is closed");
              }
            }));
  }

  private void joinAll() throws Exception {
    for (Future<?> thread : running) {
      thread.get();
    }
    running.clear();
  }

  private static long version(byte[] value) {
    return ByteBuffer.wrap(value).getLong();
  }

  /** Gives every key, in two families, the same version. */
  private static void writeVersion(Store store, long version) {
    WriteBatch batch = store.newBatch();
    if (version % 8 == 0) {
      batch.deleteRange(number(0), number(BATCH_KEYS));
    }
    KEYS.forEach(key -> batch.put(key, value(version)));
    store.write(batch.put(store.family("mirror"), number(0), value(version)));
  }

  /** Checks that a scan shows one whole batch, and returns its version. */
  private static long scannedVersion(ReadView view, KeyRange range) {
    List<byte[]> values = new ArrayList<>();
    try (Cursor cursor = view.scan(range)) {
      while (cursor.next()) {
        values.add(cursor.value());
      }
    }
    return commonVersion(values);
  }

  private static long commonVersion(List<byte[]> values) {
    assertEquals(BATCH_KEYS, values.size());
    values.forEach(value -> assertArrayEquals(values.get(0), value));
    return version(values.get(0));
  }

  private static long snapshotVersion(Store store) {
    try (Snapshot snapshot = store.snapshot()) {
      long version = scannedVersion(snapshot, KeyRange.all());
      assertEquals(version, version(snapshot.of(store.family("mirror")).get(number(0))));
      return version;
    }
  }

  @Test
  void nobodySeesATornBatchOrAnOlderValueUpToAndDuringClose() throws Exception {
    // Raised by every write that returned and every read, so no later read may be below it.
    AtomicLong known = new AtomicLong();
    AtomicLong next = new AtomicLong();
    for (int round = 0; round < 12; round++) {
      Store store = open();
      if (round == 0) {
        writeVersion(store, 0);
      }
      CountDownLatch writes = new CountDownLatch(400);
      repeat(
          () -> {
            writeVersion(store, next.incrementAndGet());
            known.accumulateAndGet(next.get(), Math::max);
            writes.countDown();
          });
      repeat(store::compact);
      for (int reader = 0; reader < 4; reader++) {
        Random random = new Random(reader);
        repeat(
            () -> {
              long floor = known.get();
              long seen =
                  switch (random.nextInt(8)) {
                    case 0 -> scannedVersion(store, KeyRange.all());
                    case 1 -> scannedVersion(store, KeyRange.all().reversed());
                    case 2 -> commonVersion(store.multiGet(KEYS));
                    case 3 -> snapshotVersion(store);
                    default -> version(store.get(KEYS.get(random.nextInt(BATCH_KEYS))));
                  };
              assertTrue(seen >= floor, () -> "saw " + seen + " after " + floor);
              known.accumulateAndGet(seen, Math::max);
            });
      }
      writes.await();
      store.close();
      joinAll();
    }
  }

  @Test
  void writingSyncingAndCompactingAtOnceEqualsAMap() throws Exception {
    Map<Long, Long> expected = new ConcurrentHashMap<>();
    try (Store store = open()) {
      CountDownLatch writes = new CountDownLatch(30_000);
      for (int writer = 0; writer < 3; writer++) {
        Random random = new Random(writer);
        int own = writer;
        repeat(
            () -> {
              long key = 3L * random.nextInt(2_000) + own;
              long version = random.nextLong();
              if (version % 4 == 0) {
                store.delete(number(key));
                expected.remove(key);
              } else {
                store.put(number(key), value(version));
                expected.put(key, version);
              }
              writes.countDown();
            });
      }
      repeat(store::sync);
      repeat(store::compact);
      writes.await();
      stop.set(true);
      joinAll();
    }
    Map<Long, Long> actual = new TreeMap<>();
    try (Store store = open();
        Cursor cursor = store.scan(KeyRange.all())) {
      while (cursor.next()) {
        actual.put(version(cursor.key()), version(cursor.value()));
      }
    }
    assertThat(actual).isEqualTo(expected);
  }

  @Test
  void checkpointsAndReadOnlyOpensSeeWholeBatchesWhileWritesGoOn() throws Exception {
    AtomicLong written = new AtomicLong();
    try (Store store = open()) {
      writeVersion(store, 0);
      repeat(
          () -> {
            writeVersion(store, written.get() + 1);
            store.sync();
            written.incrementAndGet();
            LockSupport.parkNanos(100_000);
          });
      for (int i = 0; i < 40; i++) {
        long floor = written.get();
        Path path = directory.resolve(i % 4 == 0 ? "checkpoint" + i : "store");
        if (i % 4 == 0) {
          store.checkpoint(path);
        }
        try (Store other = disk.open(path, StoreOptions.builder().readOnly(i % 4 != 0))) {
          assertThat(snapshotVersion(other)).isGreaterThanOrEqualTo(floor);
        }
      }
      stop.set(true);
      joinAll();
    }
  }

  @Test
  void syncedWritesThatArriveDuringAnFsyncShareTheNext() throws Exception {
    try (Store store = disk.open(directory, StoreOptions.builder().syncWrites(true))) {
      disk.hook =
          call -> {
            while (call.matches("sync .*log") && Stores.count(store) < 8) {
              Thread.yield();
            }
          };
      for (int writer = 0; writer < 8; writer++) {
        int own = writer;
        running.add(threads.submit(() -> putRange(store, own, own + 1)));
      }
      joinAll();
      assertThat(store.stats().logSyncs()).isBetween(1L, 2L);
    }
  }

  @Test
  void aCursorClosedByAnotherThreadThrowsInsteadOfReadingFreedMemory() throws Exception {
    try (Store store = open()) {
      for (int round = 0; round < 20; round++) {
        putRange(store, 0, 300);
        store.flush();
        Cursor cursor = store.scan(KeyRange.all());
        store.compact();
        CountDownLatch reading = new CountDownLatch(1);
        repeat(
            () -> {
              cursor.seek(number(0));
              while (cursor.next()) {
                assertArrayEquals(value(version(cursor.key())), cursor.value());
                reading.countDown();
              }
            });
        reading.await();
        cursor.close();
        joinAll();
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void interruptingOneReaderInTheMiddleOfItsReadsStopsNobody(ReadMode mode) throws Exception {
    SharedResources uncached = SharedResources.builder().cacheBytes(0).build();
    try (Store store =
        disk.open(directory, StoreOptions.builder().resources(uncached).readMode(mode))) {
      putRange(store, 0, 1_000);
      store.flush();
      CompletableFuture<Thread> victim = new CompletableFuture<>();
      CountDownLatch interrupts = new CountDownLatch(200);
      for (int reader = 0; reader < 3; reader++) {
        Random random = new Random(reader);
        repeat(
            () -> {
              victim.complete(Thread.currentThread());
              int key = random.nextInt(1_000);
              assertArrayEquals(value(key), store.get(number(key)));
              if (Thread.interrupted()) {
                interrupts.countDown();
              }
            });
      }
      while (interrupts.getCount() > 0 && running.stream().noneMatch(Future::isDone)) {
        victim.get().interrupt();
        LockSupport.parkNanos(100_000);
      }
      stop.set(true);
      joinAll();
      assertThat(Stores.count(store)).isEqualTo(1_000);
    }
  }
}
