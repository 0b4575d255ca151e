package dev.ogive.benchmarks.writes;

import static dev.ogive.benchmarks.MarkdownTable.number;
import static dev.ogive.benchmarks.MarkdownTable.ratio;

import dev.ogive.Store;
import dev.ogive.StoreStats;
import dev.ogive.benchmarks.MarkdownTable;
import dev.ogive.benchmarks.Scratch;
import dev.ogive.benchmarks.data.Values;
import dev.ogive.benchmarks.engine.RocksSettings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Times one long run of puts until the last compaction has ended, which JMH's short iterations
 * would not include. Both engines log every write and sync none.
 */
@Command(name = "writes", description = "Random puts with the log on, compaction included.")
public final class WriteSuite implements Callable<Integer> {
  private static final int CHECK_EVERY = 101;
  private static final List<String> ROCKSDB_WORK =
      List.of(
          "rocksdb.num-running-flushes",
          "rocksdb.compaction-pending",
          "rocksdb.num-running-compactions");

  @Option(names = "--keys")
  private int keys = 5_000_000;

  @Option(names = "--value-bytes")
  private int valueBytes = 100;

  private record Result(double nanosPerPut, double writeAmplification) {}

  private interface Get {
    byte @Nullable [] get(byte[] key) throws RocksDBException;
  }

  @Override
  public Integer call() throws IOException, RocksDBException, InterruptedException {
    Result ogive;
    Result rocks;
    try (Scratch scratch = new Scratch()) {
      ogive = ogive(scratch.path());
    }
    try (Scratch scratch = new Scratch()) {
      rocks = rocks(scratch.path());
    }
    MarkdownTable table =
        new MarkdownTable(List.of(number(keys, 0) + " random puts", "Ogive", "RocksJava tuned"));
    table.addRow(row("ns a put", ogive.nanosPerPut(), rocks.nanosPerPut(), 0));
    table.addRow(
        row("write amplification", ogive.writeAmplification(), rocks.writeAmplification(), 2));
    System.out.print(table);
    return 0;
  }

  private static List<String> row(String title, double ogive, double rocks, int decimals) {
    String compared = number(rocks, decimals) + " (" + ratio(rocks, ogive) + ")";
    return List.of(title, number(ogive, decimals), compared);
  }

  private Result ogive(Path directory) throws RocksDBException {
    try (Store store = Store.open(directory)) {
      long started = System.nanoTime();
      for (int i = 0; i < keys; i++) {
        byte[] key = key(i);
        store.put(key, Values.of(key, valueBytes));
      }
      store.flush();
      store.awaitCompaction();
      double nanosPerPut = (double) (System.nanoTime() - started) / keys;
      check(store::get);
      StoreStats stats = store.stats();
      return new Result(nanosPerPut, stats.writeAmplification());
    }
  }

  private Result rocks(Path directory) throws RocksDBException, InterruptedException {
    try (Options options = RocksSettings.tuned();
        FlushOptions waiting = new FlushOptions().setWaitForFlush(true);
        RocksDB db = RocksDB.open(options, directory.toString())) {
      long started = System.nanoTime();
      for (int i = 0; i < keys; i++) {
        byte[] key = key(i);
        db.put(key, Values.of(key, valueBytes));
      }
      db.flush(waiting);
      while (isWorking(db)) {
        Thread.sleep(5);
      }
      double nanosPerPut = (double) (System.nanoTime() - started) / keys;
      check(db::get);
      Map<String, String> stats = db.getMapProperty("rocksdb.cfstats");
      return new Result(nanosPerPut, Double.parseDouble(stats.get("compaction.Sum.WriteAmp")));
    }
  }

  private static boolean isWorking(RocksDB db) throws RocksDBException {
    for (String property : ROCKSDB_WORK) {
      if (db.getLongProperty(property) > 0) {
        return true;
      }
    }
    return false;
  }

  private void check(Get engine) throws RocksDBException {
    for (int i = 0; i < keys; i += CHECK_EVERY) {
      if (!Arrays.equals(engine.get(key(i)), Values.of(key(i), valueBytes))) {
        throw new IllegalStateException("Key " + i + " reads back wrong");
      }
    }
  }

  private static byte[] key(int index) {
    SplittableRandom random = new SplittableRandom(index);
    return ByteBuffer.allocate(16).putLong(random.nextLong()).putLong(random.nextLong()).array();
  }
}
