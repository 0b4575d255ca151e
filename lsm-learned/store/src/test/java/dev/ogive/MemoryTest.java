package dev.ogive;

import static dev.ogive.Stores.NEVER;
import static dev.ogive.Stores.count;
import static dev.ogive.Stores.putRange;
import static dev.ogive.Stores.value;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import dev.ogive.internal.log.LogFormat;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ReadMode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What stores take of the heap and the disk, and what they report. */
class MemoryTest {
  private final TestDisk disk = new TestDisk().withoutSyncs();
  @TempDir Path directory;

  private static long heapBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  @Test
  void manyStoresKeepWithinOneBudget() {
    int budget = 2 << 20;
    SharedResources shared = SharedResources.builder().memtableBudgetBytes(budget).build();
    List<Store> stores = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      stores.add(disk.open(directory.resolve("s" + i), StoreOptions.builder().resources(shared)));
    }
    for (int round = 0; round < 20; round++) {
      for (Store store : stores) {
        putRange(store, round * 100, round * 100 + 100);
      }
      long used = stores.stream().mapToLong(store -> store.stats().memtableBytes()).sum();
      assertThat(used).isLessThan(budget * 5L / 4);
    }
    stores.forEach(store -> assertThat(count(store)).isEqualTo(2_000));
    stores.forEach(Store::close);
    assertThat(shared.memtableBytes()).isZero();
    disk.assertNothingOpen();
  }

  @Test
  void anIdleStoreIsSmall() {
    List<Store> stores = new ArrayList<>();
    long before = 0;
    for (int i = 0; i <= 200; i++) {
      stores.add(disk.open(directory.resolve("s" + i), StoreOptions.builder()));
      putRange(stores.get(i), 0, 1);
      before = i == 0 ? heapBytes() : before;
    }
    assertThat((heapBytes() - before) / 200).isLessThan(16 << 10);
    assertThat(
            Stores.files(directory.resolve("s0"), "").stream()
                .mapToLong(f -> f.toFile().length())
                .sum())
        .isLessThan(10 << 10);
    stores.forEach(Store::close);
  }

  @Test
  void theMemtableReportsWhatTheHeapHolds() {
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      long before = heapBytes();
      putRange(store, 0, 200_000);
      assertThat(count(store)).isEqualTo(200_000);
      assertThat(store.stats().memtableBytes())
          .isCloseTo(heapBytes() - before, withinPercentage(20));
    }
  }

  @Test
  void aCacheSmallerThanTheIndexesStaysBounded() {
    SharedResources shared = SharedResources.builder().cacheBytes(16 << 10).build();
    StoreOptions.Builder options =
        StoreOptions.builder().resources(shared).readMode(ReadMode.POSITIONAL);
    try (Store store = disk.open(directory, options)) {
      Random random = new Random(1);
      long[] ids = random.longs(50_000).toArray();
      LongStream.of(ids).forEach(id -> store.put(number(id), value(id)));
      store.compact();
      assertThat(store.stats().indexBytes() + store.stats().filterBytes()).isGreaterThan(16 << 10);
      LongStream.of(ids)
          .limit(2_000)
          .forEach(id -> assertThat(store.get(number(id))).isEqualTo(value(id)));
      assertThat(store.stats().cacheHits() + store.stats().cacheMisses()).isEqualTo(2_000);
      assertThat(shared.cacheBytes()).isLessThanOrEqualTo(16 << 10);
    }
  }

  @Test
  void filterCountsOutliveTheirTables() {
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      Random random = new Random(1);
      store.put(number(0), value(0));
      store.put(number(-1), value(0));
      random.longs(10_000).forEach(id -> store.put(number(id), value(id)));
      store.flush();
      random.longs(10_000).forEach(id -> assertThat(store.get(number(id))).isNull());
      store.compact();
      StoreStats stats = store.stats();
      assertThat(stats.filterFalsePositives()).isBetween(30L, 200L);
      assertThat(stats.filterFalsePositives() + stats.filterRejections()).isEqualTo(10_000);
    }
  }

  @Test
  void missesAfterRunsOfHitsAreCountedAsTheFilterWouldAnswer() {
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      Random random = new Random(1);
      store.put(number(0), value(0));
      store.put(number(-1), value(0));
      random.longs(10_000).forEach(id -> store.put(number(id), value(id)));
      store.flush();
      for (int miss = 0; miss < 1_000; miss++) {
        for (int hit = 0; hit < 100; hit++) {
          assertThat(store.get(number(0))).isNotNull();
        }
        assertThat(store.get(number(random.nextLong()))).isNull();
      }
      StoreStats stats = store.stats();
      assertThat(stats.filterFalsePositives()).isLessThan(30);
      assertThat(stats.filterFalsePositives() + stats.filterRejections()).isEqualTo(1_000);
    }
  }

  @Test
  void aDamagedLengthInALogIsNotAllocated() throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      putRange(store, 0, 1);
      Stores.syncAndKill(store, directory);
    }
    try (RandomAccessFile log =
        new RandomAccessFile(Stores.files(directory, ".log").get(0).toFile(), "rw")) {
      log.setLength(33 << 20);
      log.seek(LogFormat.FILE_HEADER_BYTES + 4);
      log.writeInt(Integer.reverseBytes(32 << 20));
    }
    long before = threads.getCurrentThreadAllocatedBytes();
    assertThatThrownBy(() -> Store.open(directory)).isInstanceOf(CorruptionException.class);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(8 << 20);
  }

  @Test
  void aGetIntoABufferAllocatesNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    byte[][] keys = LongStream.range(0, 3_000).mapToObj(i -> number(i)).toArray(byte[][]::new);
    ByteBuffer buffer = ByteBuffer.allocate(100);
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      putRange(store, 0, 1_000);
      store.flush();
      putRange(store, 1_000, 2_000);
      long fewestBytes = Long.MAX_VALUE;
      for (int round = 0; round < 20; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        for (byte[] key : keys) {
          store.get(key, buffer);
        }
        fewestBytes = Math.min(fewestBytes, threads.getCurrentThreadAllocatedBytes() - before);
      }
      assertThat(fewestBytes).isZero();
    }
  }
}
