package dev.ogive.benchmarks.plugin;

import dev.ogive.benchmarks.data.Probes;
import dev.ogive.benchmarks.data.Values;
import dev.ogive.rocksdb.LearnedRocksDB;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** Gets from a directory that {@link PluginSuite} loaded. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class GetBenchmark {
  private static final int CHECKED_PROBES = 200_000;

  @Param("")
  public String directory;

  @Param("UNCOMPRESSED")
  public Setting setting;

  @Param("true")
  public boolean withPlugin;

  private RocksDB db;
  private Probes probes;

  /** The checks also bring nearly every block into the cache that fits. */
  @Setup
  public void open(BenchmarkParams params) throws IOException, RocksDBException {
    boolean missing = params.getBenchmark().endsWith("miss");
    db = setting.open(Path.of(directory, setting.compression.name()), withPlugin);
    if (db instanceof LearnedRocksDB learned) {
      learned.awaitIndexed();
    }
    probes = Probes.read(Path.of(directory, missing ? "miss" : "hit"));
    for (int i = 0; i < CHECKED_PROBES; i++) {
      byte[] key = probes.next();
      if (!Arrays.equals(db.get(key), missing ? null : Values.of(key, Setting.VALUE_BYTES))) {
        throw new IllegalStateException("A wrong answer from " + db.getClass());
      }
    }
  }

  @Benchmark
  public byte @Nullable [] hit() throws RocksDBException {
    return db.get(probes.next());
  }

  @Benchmark
  public byte @Nullable [] miss() throws RocksDBException {
    return db.get(probes.next());
  }

  @TearDown
  public void close() {
    db.close();
  }
}
