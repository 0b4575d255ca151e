package dev.ogive.benchmarks.plugin;

import dev.ogive.benchmarks.Scratch;
import dev.ogive.benchmarks.data.Probes;
import dev.ogive.benchmarks.data.Values;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** Puts every key once, in random order and with the log on, while flushes and compactions run. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class PutBenchmark {
  @Param("")
  public String directory;

  @Param("UNCOMPRESSED")
  public Setting setting;

  @Param("true")
  public boolean withPlugin;

  private Scratch scratch;
  private RocksDB db;
  private Probes keys;

  @Setup
  public void open() throws IOException, RocksDBException {
    keys = Probes.read(Path.of(directory, "put"));
    scratch = new Scratch();
    db = setting.open(scratch.path(), withPlugin);
  }

  @Benchmark
  public void put() throws RocksDBException {
    byte[] key = keys.next();
    db.put(key, Values.of(key, Setting.VALUE_BYTES));
  }

  @TearDown
  public void close() throws IOException {
    db.close();
    scratch.close();
  }
}
