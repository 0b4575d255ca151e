package dev.ogive.integration.crash;

import static dev.ogive.integration.Stores.bytes;
import static dev.ogive.integration.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.ColumnFamily;
import dev.ogive.ReadView;
import dev.ogive.Snapshot;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.integration.Stores;
import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.table.OgiveException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Cuts the power while threads write, sync, read and compact on a slow disk that often fails. */
public final class SyncRace {
  public static final int POWER_LOSSES = 200;

  private static final int WRITERS = 3;
  private static final String PADDING = " ".repeat(300);

  private final AtomicLongArray written = new AtomicLongArray(WRITERS);
  private final AtomicLongArray synced = new AtomicLongArray(WRITERS);
  private final AtomicLong calls = new AtomicLong();
  private final SimulatedDisk disk;
  private final Store store;
  private final ColumnFamily mirror;
  private volatile boolean over;

  private SyncRace(long seed) {
    disk = new SimulatedDisk(seed);
    store = Stores.open(disk, StoreOptions.builder().memtableBytes(8 << 10).tableBytes(4 << 10));
    mirror = store.family("mirror");
  }

  /** Returns the number of batches that were synced. */
  public static long run(long seed) throws Exception {
    SyncRace race = new SyncRace(seed);
    race.disk.setHook(race::disturb);
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<?>> work = new ArrayList<>();
    try {
      IntStream.range(0, WRITERS).forEach(id -> work.add(threads.submit(() -> race.write(id))));
      work.add(threads.submit(race::read));
      work.add(threads.submit(race::compact));
      Random random = new Random(seed);
      for (int loss = 0; loss < POWER_LOSSES; loss++) {
        long due = race.calls.get() + random.nextInt(200);
        while (race.calls.get() < due && work.stream().noneMatch(Future::isDone)) {
          LockSupport.parkNanos(100_000);
        }
        race.checkPowerLoss();
      }
    } finally {
      race.over = true;
      threads.shutdown();
    }
    for (Future<?> thread : work) {
      thread.get(5, TimeUnit.MINUTES);
    }
    race.disk.setHook(call -> {});
    race.store.close();
    assertThat(race.disk.openHandles()).as("left open by close").isEmpty();
    return IntStream.range(0, WRITERS).mapToLong(race.synced::get).sum();
  }

  private void disturb(String call) throws IOException {
    calls.incrementAndGet();
    Random random = ThreadLocalRandom.current();
    boolean syncs = call.startsWith("sync");
    if (syncs || random.nextInt(20) == 0) {
      LockSupport.parkNanos(random.nextInt(200_000));
    }
    if (random.nextInt(syncs ? 25 : 500) == 0) {
      throw new IOException("Input/output error");
    }
  }

  /** Returns false if the disk failed the call. */
  private static boolean attempt(Runnable call) {
    try {
      call.run();
      return true;
    } catch (OgiveException e) {
      assertThat(e).hasRootCauseInstanceOf(IOException.class);
      return false;
    }
  }

  /** Each batch sets the writer's count in two families, and adds a key of its own. */
  private void write(int writer) {
    while (!over) {
      long number = written.get(writer) + 1;
      byte[] key = bytes("writer" + writer);
      byte[] value = bytes(number + PADDING);
      Runnable write =
          () ->
              store.write(
                  store
                      .newBatch()
                      .put(key, value)
                      .put(trace(writer, number), new byte[0])
                      .put(mirror, key, value));
      if (attempt(write)) {
        written.set(writer, number);
        if (number % (writer + 1) == 0 && attempt(store::sync)) {
          synced.set(writer, number);
        }
      }
    }
  }

  private static byte[] trace(int writer, long number) {
    return bytes(writer + "/" + number);
  }

  private static long count(ReadView view, int writer) {
    byte[] value = view.get(bytes("writer" + writer));
    return value == null ? 0 : Long.parseLong(text(value).strip());
  }

  private void read() {
    for (int writer = 0; !over; writer = (writer + 1) % WRITERS) {
      long least = written.get(writer);
      assertThat(count(store, writer)).isGreaterThanOrEqualTo(least);
      try (Snapshot snapshot = store.snapshot()) {
        long count = count(snapshot, writer);
        LockSupport.parkNanos(300_000);
        assertThat(count(snapshot.of(mirror), writer)).isEqualTo(count);
      }
    }
  }

  private void compact() {
    while (!over) {
      attempt(ThreadLocalRandom.current().nextInt(4) == 0 ? store::compact : store::flush);
      LockSupport.parkNanos(5_000_000);
    }
  }

  private void checkPowerLoss() {
    long[] least = IntStream.range(0, WRITERS).mapToLong(synced::get).toArray();
    try (Store left = Stores.open(disk.afterPowerLoss(), Stores.on(Stores.NEVER))) {
      for (int writer = 0; writer < WRITERS; writer++) {
        long count = count(left, writer);
        assertThat(count).as("batches kept").isBetween(least[writer], written.get(writer) + 1);
        assertThat(count(left.family("mirror"), writer)).as("the other family").isEqualTo(count);
        for (long number = 1; number <= count + 1; number++) {
          if ((left.get(trace(writer, number)) != null) != (number <= count)) {
            throw new AssertionError("Batch " + number + " breaks the prefix of " + count);
          }
        }
      }
    }
  }
}
