package dev.ogive.rocksdb;

import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rocksdb.CompactionOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.Env;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.SstFileManager;
import org.rocksdb.SstFileMetaData;

/** Files are shortened, changed and deleted while the plugin has them open. */
class ChangedFilesTest {
  private static final int KEYS = 2000;

  /** RocksDB has no cache here, so that it meets the same damage as the plugin. */
  private static final String CHECKED = "compression=kNoCompression table={no_block_cache=true}";

  private static final String COMPRESSED =
      "compression=kLZ4Compression table={no_block_cache=true;checksum=kCRC32c}";
  private static final String UNCHECKED =
      "compression=kNoCompression table={no_block_cache=true;checksum=kNoChecksum}";

  @TempDir Path directory;

  @Test
  void getsAgreeWithRocksDb() throws Exception {
    Platform.OWN.run(directory, "256m", ChangedFilesTest.class, "1", "3");
  }

  /** The many rounds have the JVM compile the reads, which changes how it reports a fault. */
  @Tag("slow")
  @ParameterizedTest
  @MethodSource("dev.ogive.rocksdb.Platform#all")
  void getsAgreeWithRocksDbInCompiledCode(Platform platform) throws Exception {
    platform.run(directory, "256m", ChangedFilesTest.class, "15", "100");
  }

  public static void main(String[] arguments) throws Exception {
    int readRounds = Integer.parseInt(arguments[0]);
    for (String settings : List.of(CHECKED, COMPRESSED, UNCHECKED)) {
      changeFile(settings, readRounds, ChangedFilesTest::cutInsideAPage, true);
      changeFile(settings, readRounds, Files::delete, false);
      if (!settings.equals(UNCHECKED)) {
        changeFile(settings, readRounds, ChangedFilesTest::changeOneByte, true);
      }
    }
    for (String settings : List.of(CHECKED, UNCHECKED)) {
      compactFilesUnderReaders(settings, Integer.parseInt(arguments[1]));
    }
  }

  private interface Change {
    void apply(Path table) throws Exception;
  }

  private static void cutInsideAPage(Path table) throws Exception {
    try (RandomAccessFile file = new RandomAccessFile(table.toFile(), "rw")) {
      file.setLength(file.length() / 2 / 4096 * 4096 + 10);
    }
  }

  private static void changeOneByte(Path table) throws Exception {
    try (RandomAccessFile file = new RandomAccessFile(table.toFile(), "rw")) {
      file.seek(30);
      int old = file.read();
      file.seek(30);
      file.write(old ^ 1);
    }
  }

  private static void changeFile(String settings, int rounds, Change change, boolean damages)
      throws Exception {
    Path home = Files.createTempDirectory("db");
    LearnedOptions uncached = LearnedOptions.builder().cacheBytes(0).build();
    try (LearnedRocksDB db =
        LearnedRocksDB.open(Databases.options(settings), home.toString(), uncached)) {
      fill(db);
      for (int i = 0; i < rounds * KEYS; i++) {
        assertThat(db.get(number(i % KEYS))).isEqualTo(value(i % KEYS));
      }
      assertThat(db.learnedStats().servedShare()).isEqualTo(1);

      change.apply(Databases.filesEndingWith(".sst", home).get(0));

      int failures = 0;
      for (int key = 0; key < KEYS; key++) {
        Object expected = outcome(db.plain, key);
        assertThat(outcome(db, key)).as("key %d with %s", key, settings).isEqualTo(expected);
        failures += expected instanceof String ? 1 : 0;
      }
      assertThat(failures).isBetween(damages ? 1 : 0, damages ? KEYS - 1 : 0);
      assertThat(db.learnedStats().problems()).hasSize(damages ? 1 : 0);
    }
  }

  /** The value, or the message of RocksDB's exception. */
  private static Object outcome(RocksDB db, int key) {
    try {
      return db.get(number(key));
    } catch (RocksDBException e) {
      return e.getMessage();
    }
  }

  /** The file manager shortens each replaced file step by step before it deletes it. */
  private static void compactFilesUnderReaders(String settings, int compactions) throws Exception {
    ExecutorService pool = Executors.newCachedThreadPool();
    AtomicBoolean done = new AtomicBoolean();
    try (SstFileManager inChunks =
            new SstFileManager(Env.getDefault(), null, 1 << 30, 100, 50_001);
        Options options = Databases.options(settings).setSstFileManager(inChunks);
        CompactionOptions compaction =
            new CompactionOptions().setCompression(CompressionType.NO_COMPRESSION);
        LearnedRocksDB db =
            LearnedRocksDB.open(options, Files.createTempDirectory("db").toString())) {
      fill(db);
      Callable<Void> reader =
          () -> {
            while (!done.get()) {
              int key = ThreadLocalRandom.current().nextInt(KEYS);
              assertThat(db.get(number(key))).isEqualTo(value(key));
            }
            return null;
          };
      List<Future<Void>> readers = List.of(pool.submit(reader), pool.submit(reader));
      for (int round = 0; round < compactions; round++) {
        db.awaitIndexed();
        assertThat(db.get(number(0))).isEqualTo(value(0));
        List<String> files =
            db.getLiveFilesMetaData().stream().map(SstFileMetaData::fileName).toList();
        db.compactFiles(compaction, files, 6, 0, null);
        for (int key = KEYS - 1; key >= 0; key -= 7) {
          assertThat(db.get(number(key))).isEqualTo(value(key));
        }
      }
      done.set(true);
      for (Future<Void> each : readers) {
        each.get();
      }
      db.awaitIndexed();
      assertThat(db.learnedStats().served()).isPositive();
      assertThat(db.learnedStats().problems()).isEmpty();
    } finally {
      done.set(true);
      pool.shutdown();
    }
  }

  private static void fill(LearnedRocksDB db) throws RocksDBException {
    for (int key = 0; key < KEYS; key++) {
      db.put(number(key), value(key));
    }
    Databases.flush(db);
    db.awaitIndexed();
  }

  private static byte[] value(int key) {
    return Arrays.copyOf(number(key), 300);
  }
}
