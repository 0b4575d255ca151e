package dev.ogive.rocksdb;

import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/**
 * Writers raise counters while tiny memtables flush and compact. A read must never be below what
 * was acknowledged, or what RocksDB had shown, before it began.
 */
class StaleReadTest {
  private static final int WRITERS = 2;
  private static final int PAIRS = 3000;
  private static final int WRITES = Integer.getInteger("stale.writes", 20_000);

  @TempDir Path directory;

  private final AtomicLongArray acknowledged = new AtomicLongArray(PAIRS);
  private final AtomicIntegerArray beingWritten = new AtomicIntegerArray(WRITERS);
  private final CountDownLatch writing = new CountDownLatch(WRITERS);
  private LearnedRocksDB db;

  @Test
  void noReadIsStaleAndNoMultiGetTorn() throws Exception {
    String settings =
        "write_buffer_size=65536 arena_block_size=4096 target_file_size_base=16384"
            + " max_write_buffer_number=4 compression=kNoCompression";
    ExecutorService pool = Executors.newCachedThreadPool();
    try (LearnedRocksDB opened =
        LearnedRocksDB.open(Databases.options(settings), directory.toString())) {
      db = opened;
      List<Callable<Void>> tasks = List.of(() -> write(0), () -> write(1), this::read, this::read);
      for (Future<Void> task : pool.invokeAll(tasks)) {
        task.get();
      }
      assertThat(db.learnedStats().served()).isPositive();
      assertThat(db.learnedStats().problems()).isEmpty();
    } finally {
      pool.shutdown();
    }
  }

  /** Each pair has one writer, which sets both of its keys in a batch, now and then unseen. */
  private Void write(int writer) throws RocksDBException {
    Random random = new Random(writer);
    try (WriteOptions options = new WriteOptions().setDisableWAL(writer == 0);
        WriteBatch batch = new WriteBatch()) {
      for (long count = 1; count <= WRITES; count++) {
        int pair = random.nextInt(PAIRS / WRITERS) * WRITERS + writer;
        beingWritten.set(writer, pair);
        batch.clear();
        batch.put(number(pair), number(count));
        batch.put(number(PAIRS + pair), number(count));
        (random.nextInt(2000) == 0 ? db.plain : db).write(options, batch);
        acknowledged.set(pair, count);
        if (count % 500 == 0) {
          db.awaitIndexed();
        }
      }
    } finally {
      writing.countDown();
    }
    return null;
  }

  private Void read() throws RocksDBException {
    Random random = ThreadLocalRandom.current();
    while (writing.getCount() > 0) {
      int pair =
          random.nextBoolean() ? beingWritten.get(random.nextInt(WRITERS)) : random.nextInt(PAIRS);
      long floor =
          random.nextBoolean() ? acknowledged.get(pair) : count(db.plain.get(number(pair)));
      assertThat(count(db.get(number(pair)))).isGreaterThanOrEqualTo(floor);
      List<byte[]> both = db.multiGetAsList(List.of(number(pair), number(PAIRS + pair)));
      assertThat(count(both.get(0))).isGreaterThanOrEqualTo(floor).isEqualTo(count(both.get(1)));
      Thread.yield();
    }
    return null;
  }

  private static long count(byte[] value) {
    return value == null ? 0 : ByteBuffer.wrap(value).getLong();
  }
}
