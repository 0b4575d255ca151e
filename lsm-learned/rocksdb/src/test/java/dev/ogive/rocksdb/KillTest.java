package dev.ogive.rocksdb;

import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.KeyShape;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** Kills a process that writes, flushes, compacts and indexes, and compares what is left. */
class KillTest {
  private static final int KEYS = 3000;
  private static final byte[] LAST_STEP = KeyShape.text("last step");
  private static final String SETTINGS =
      "write_buffer_size=65536 arena_block_size=4096 target_file_size_base=16384";

  @TempDir Path directory;

  /** Goes on from the last step that it finds, and prints every hundredth. */
  public static void main(String[] arguments) throws RocksDBException {
    try (LearnedRocksDB db = LearnedRocksDB.open(Databases.options(SETTINGS), arguments[0])) {
      for (long step = lastStep(db) + 1; !System.out.checkError(); step++) {
        apply(db, step);
        if (step % 100 == 0) {
          System.out.println("step " + step);
        }
      }
    }
  }

  private static long lastStep(RocksDB db) throws RocksDBException {
    byte[] step = db.get(LAST_STEP);
    return step == null ? 0 : ByteBuffer.wrap(step).getLong();
  }

  private static void apply(RocksDB db, long step) throws RocksDBException {
    SplittableRandom random = new SplittableRandom(step);
    int key = random.nextInt(KEYS);
    try (WriteBatch batch = new WriteBatch();
        WriteOptions options = new WriteOptions()) {
      switch (random.nextInt(40)) {
        case 0 -> batch.deleteRange(number(key), number(key + 9));
        case 1, 2, 3 -> batch.delete(number(key));
        default -> batch.put(number(key), KeyShape.text(Long.toString(step).repeat(20)));
      }
      batch.put(LAST_STEP, number(step));
      db.write(options, batch);
    }
  }

  @Test
  void aKilledProcessLeavesNothingThatMisleads() throws Exception {
    String path = directory.resolve("killed").toString();
    Random random = new Random(5);
    long replayed = 0;
    try (RocksDB oracle = RocksDB.open(directory.resolve("oracle").toString())) {
      for (int kill = 0; kill < 4; kill++) {
        long acknowledged = runAndKill(path, replayed + 2000 + random.nextInt(4000));
        try (LearnedRocksDB db = LearnedRocksDB.open(Databases.options(SETTINGS), path)) {
          db.awaitIndexed();
          long last = lastStep(db);
          assertThat(last).isGreaterThanOrEqualTo(acknowledged);
          while (replayed < last) {
            apply(oracle, ++replayed);
          }
          for (int key = 0; key < KEYS; key++) {
            db.awaitIndexed(); // Recovery may have set off a compaction.
            assertThat(db.get(number(key))).isEqualTo(oracle.get(number(key)));
          }
          assertThat(db.learnedStats().servedShare()).isGreaterThan(0.5);
        }
      }
    }
  }

  private long runAndKill(String path, long step) throws Exception {
    Process child = ChildJvm.start(ChildJvm.CURRENT, directory, KillTest.class, path);
    try {
      return child
          .inputReader()
          .lines()
          .filter(line -> line.startsWith("step "))
          .mapToLong(line -> Long.parseLong(line.substring("step ".length())))
          .filter(acknowledged -> acknowledged >= step)
          .findFirst()
          .orElseThrow();
    } finally {
      child.destroyForcibly().waitFor();
    }
  }
}
