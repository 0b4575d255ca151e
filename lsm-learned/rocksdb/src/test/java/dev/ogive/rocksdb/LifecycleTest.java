package dev.ogive.rocksdb;

import static dev.ogive.table.KeyShape.number;
import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.AbstractEventListener;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.FlushJobInfo;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

class LifecycleTest {
  private static final int KEYS = 5000;

  @TempDir Path directory;

  private LearnedRocksDB open() throws RocksDBException {
    return LearnedRocksDB.open(
        Databases.options("compression=kNoCompression"), directory.toString());
  }

  private static void fill(RocksDB db, int first) throws RocksDBException {
    for (int i = first; i < first + KEYS; i++) {
      db.put(number(3L * i), text("value " + i));
    }
    Databases.flush(db);
  }

  private void checkAllServed(int first) throws RocksDBException {
    try (LearnedRocksDB db = open()) {
      db.awaitIndexed();
      for (int i = first; i < first + KEYS; i++) {
        assertThat(db.get(number(3L * i))).isEqualTo(text("value " + i));
        assertThat(db.get(number(3L * i + 1))).isNull();
      }
      assertThat(db.learnedStats().servedShare()).isEqualTo(1);
    }
  }

  private List<Path> sidecars() throws IOException {
    return Databases.filesEndingWith(".sidecar", directory);
  }

  @Test
  void indexesTheFilesThatAreThereAndKeepsGoodSidecars() throws Exception {
    try (RocksDB db = RocksDB.open(directory.toString())) {
      fill(db, 0);
    }
    checkAllServed(0);
    assertThat(sidecars()).hasSize(1);
    Map<Path, String> saved = Databases.fingerprints(directory.resolve("ogive"));
    checkAllServed(0);
    assertThat(Databases.fingerprints(directory.resolve("ogive"))).isEqualTo(saved);

    try (RocksDB db = RocksDB.open(directory.toString())) {
      assertThat(db.get(number(3))).isEqualTo(text("value 1"));
    }
    LearnedRocksDB.destroyDB(directory.toString(), new Options());
    assertThat(directory).doesNotExist();
  }

  @Test
  void rebuildsMissingDamagedAndStaleSidecars() throws Exception {
    try (LearnedRocksDB db = open()) {
      fill(db, 0);
      db.awaitIndexed();
    }
    Path sidecar = sidecars().get(0);
    byte[] good = Files.readAllBytes(sidecar);
    Files.delete(sidecar);
    checkAllServed(0);
    for (int at : new int[] {0, 9, 14, good.length / 2, good.length - 1}) {
      byte[] damaged = good.clone();
      damaged[at] ^= 1;
      Files.write(sidecar, at == 14 ? Arrays.copyOf(good, at) : damaged);
      checkAllServed(0);
      assertThat(sidecar).hasBinaryContent(good);
    }

    // Stock RocksDB leaves the sidecar behind, and a new database uses the same file number.
    RocksDB.destroyDB(directory.toString(), new Options());
    try (RocksDB db = RocksDB.open(Databases.options(""), directory.toString())) {
      fill(db, KEYS);
    }
    checkAllServed(KEYS);
    assertThat(sidecars()).containsExactly(sidecar);
  }

  @Test
  void removesOrphansAndNothingElse() throws Exception {
    Path folder = Files.createDirectory(directory.resolve("ogive"));
    Path notes = Files.createFile(folder.resolve("notes.txt"));
    Files.createFile(folder.resolve("999999.sidecar"));
    Files.createFile(folder.resolve("000009.sidecar.tmp"));
    try (LearnedRocksDB db = open()) {
      for (int round = 0; round < 3; round++) {
        fill(db, 0);
        db.awaitIndexed();
      }
      db.compactRange();
      db.awaitIndexed();
      assertThat(sidecars()).hasSize(1);
      assertThat(folder.toFile().list()).hasSize(2).contains(notes.getFileName().toString());
      assertThat(db.learnedStats().sidecarBytes()).isEqualTo(Files.size(sidecars().get(0)));
    }
  }

  @Test
  void servesFromMemoryWhenSidecarsCannotBeSaved() throws Exception {
    Files.createFile(directory.resolve("ogive"));
    try (LearnedRocksDB db = open()) {
      fill(db, 0);
      db.awaitIndexed();
      assertThat(db.learnedStats().problems())
          .singleElement()
          .asString()
          .contains("only in memory");
    }
    checkAllServed(0);
  }

  @Test
  @Timeout(60)
  void flushedKeysAreServedAgainThoughTheMemtableIsNeverEmpty() throws Exception {
    try (LearnedRocksDB db = open();
        FlushOptions later = new FlushOptions().setWaitForFlush(false)) {
      db.put(number(1), number(1));
      db.pauseBackgroundWork();
      db.flush(later.setAllowWriteStall(true));
      db.put(number(2), number(2));
      db.continueBackgroundWork();
      while (db.learnedStats().served() == 0 && !Thread.interrupted()) {
        db.awaitIndexed();
        assertThat(db.get(number(1))).isEqualTo(number(1));
      }
      assertThat(db.get(number(2))).isEqualTo(number(2));
      assertThat(db.learnedStats().served()).isEqualTo(1);
    }
  }

  @Test
  void newFilesFiltersLearnFromTheKeysThatWereMissed() throws Exception {
    try (LearnedRocksDB db = open()) {
      Random random = new Random(1);
      List<Long> filterBytes = new ArrayList<>();
      for (int round = 0; round < 2; round++) {
        for (int i = 0; i < 20_000; i++) {
          db.put(text(i + "/order/" + i * 7919), number(i));
        }
        db.compactRange();
        db.awaitIndexed();
        filterBytes.add(db.learnedStats().filterBytes());
        for (int i = 0; i < 10_000; i++) {
          assertThat(db.get(text(random.nextInt(20_000) + "/refund/" + i))).isNull();
        }
      }
      assertThat(filterBytes.get(1)).isLessThan(filterBytes.get(0) * 3 / 4);
    }
  }

  @Test
  void aDamagedBlockGivesRocksDbsError() throws Exception {
    try (LearnedRocksDB db = open()) {
      fill(db, 0);
      db.awaitIndexed();
    }
    Path table = Databases.filesEndingWith(".sst", directory).get(0);
    byte[] bytes = Files.readAllBytes(table);
    bytes[22] ^= 1;
    Files.write(table, bytes);
    try (LearnedRocksDB db = open()) {
      db.awaitIndexed();
      assertThatThrownBy(() -> db.get(number(0)))
          .isInstanceOf(RocksDBException.class)
          .hasMessageContaining("checksum mismatch");
      assertThat(db.learnedStats().problems()).singleElement().asString().contains("offset 0");
    }
  }

  @Test
  void theUsersListenersKeepWorkingAndTheirOptionsAreUntouched() throws Exception {
    CountDownLatch flushed = new CountDownLatch(1);
    RocksDB.loadLibrary();
    try (AbstractEventListener listener =
            new AbstractEventListener(
                AbstractEventListener.EnabledEventCallback.ON_FLUSH_COMPLETED) {
              @Override
              public void onFlushCompleted(RocksDB db, FlushJobInfo flush) {
                flushed.countDown();
              }
            };
        Options options = Databases.options("").setListeners(List.of(listener));
        LearnedRocksDB db = LearnedRocksDB.open(options, directory.toString())) {
      fill(db, 0);
      assertThat(flushed.await(1, TimeUnit.MINUTES)).isTrue();
      assertThat(options.listeners()).containsExactly(listener);
    }
  }

  @Test
  void handlesMayBeClosedWhileTheIndexerUsesThem() throws Exception {
    try (LearnedRocksDB db = open()) {
      for (int i = 0; i < 30; i++) {
        ColumnFamilyHandle family =
            db.createColumnFamily(new ColumnFamilyDescriptor(text("f" + i)));
        db.put(family, number(i), number(i));
        Databases.flush(db, family);
        if (i % 2 == 0) {
          db.dropColumnFamily(family);
        }
        family.close();
      }
      db.awaitIndexed();
      assertThat(db.learnedStats().tables()).isZero();
      assertThat(db.learnedStats().problems()).isEmpty();
    }
  }

  @Test
  void closingUnderReadersGivesRightValuesOrAnExceptionAndLeavesNothingBehind() throws Exception {
    LearnedRocksDB db = open();
    fill(db, 0);
    Thread.currentThread().interrupt();
    db.awaitIndexed();
    assertThat(Thread.interrupted()).isTrue();

    CountDownLatch running = new CountDownLatch(4);
    ExecutorService pool = Executors.newFixedThreadPool(4);
    Callable<Void> reader =
        () -> {
          for (int i = 0; ; i = (i + 1) % KEYS) {
            assertThat(db.get(number(3L * i))).isEqualTo(text("value " + i));
            if (i == KEYS - 1) {
              running.countDown();
            }
          }
        };
    List<Future<Void>> readers = Stream.generate(() -> pool.submit(reader)).limit(4).toList();
    assertThat(running.await(1, TimeUnit.MINUTES)).isTrue();
    db.close();
    db.close();
    for (Future<Void> each : readers) {
      assertThatThrownBy(each::get).hasCauseInstanceOf(IllegalStateException.class);
    }
    pool.shutdown();

    assertThat(db.isClosed()).isTrue();
    assertThatThrownBy(() -> db.put(number(1), number(1)))
        .isInstanceOf(IllegalStateException.class);
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().contains(directory.toString()));
    Path maps = Path.of("/proc/self/maps");
    if (Files.exists(maps)) {
      assertThat(Files.readString(maps)).doesNotContain(directory.toString());
    }
  }

  @Test
  void aFailedOpenThrowsRocksDbsError() throws Exception {
    try (LearnedRocksDB holder = open()) {
      assertThatThrownBy(this::open)
          .isInstanceOf(RocksDBException.class)
          .hasMessageContaining("lock");
      assertThat(holder.get(number(0))).isNull();
    }
  }
}
