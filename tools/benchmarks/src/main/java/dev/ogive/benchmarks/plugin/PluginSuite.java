package dev.ogive.benchmarks.plugin;

import static dev.ogive.benchmarks.MarkdownTable.number;

import dev.ogive.benchmarks.Forks;
import dev.ogive.benchmarks.MarkdownTable;
import dev.ogive.benchmarks.Scratch;
import dev.ogive.benchmarks.data.KeySet;
import dev.ogive.benchmarks.data.Probes;
import dev.ogive.benchmarks.data.Values;
import dev.ogive.rocksdb.LearnedRocksDB;
import dev.ogive.rocksdb.LearnedStats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.SstFileMetaData;
import org.rocksdb.WriteOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Loads a directory with stock RocksDB, then measures it with and without the plugin. */
@Command(name = "plugin", description = "LearnedRocksDB against tuned RocksJava.")
public final class PluginSuite implements Callable<Integer> {
  private static final int PROBES = 1 << 20;

  enum Operation {
    HIT,
    MISS,
    PUT
  }

  @Parameters(
      description = "Generated sets or key files.",
      defaultValue = "lognormal,uuid",
      split = ",")
  private List<String> sets = List.of();

  @Option(names = "--keys", description = "The size of a generated set.")
  private int keys = 2_000_000;

  @Option(names = "--settings", split = ",")
  private List<Setting> settings = List.of(Setting.values());

  @Option(names = "--operations", split = ",", arity = "0..1")
  private List<Operation> operations = List.of(Operation.values());

  @Option(names = "--keep", description = "A directory that keeps the loaded data between runs.")
  private @Nullable Path keep;

  @Mixin private final Forks forks = new Forks();

  private final MarkdownTable times =
      new MarkdownTable(
          List.of("keys, setting, operation", "RocksJava, ns", "plugin, ns", "speed-up"));
  private final MarkdownTable sizes =
      new MarkdownTable(
          List.of("keys, setting", "index, B a key", "filter, B a key", "sidecars, B a key"));

  @Override
  public Integer call() throws IOException, RocksDBException, RunnerException {
    for (String set : sets) {
      try (Scratch scratch = new Scratch()) {
        String name = Path.of(set).toFile().getName();
        Path directory = (keep == null ? scratch.path() : keep).resolve(name + "-" + keys);
        if (!Files.exists(directory.resolve("put"))) {
          load(KeySet.of(set, keys), Files.createDirectories(directory));
        }
        for (Setting setting : settings) {
          String row = name + ", " + setting.name().toLowerCase(Locale.ROOT);
          long count = reportSizes(row, setting, directory);
          for (Operation operation : operations) {
            String method = operation.name().toLowerCase(Locale.ROOT);
            double plain = measure(method, setting, directory, count, false);
            double learned = measure(method, setting, directory, count, true);
            String ratio = number(plain / learned, 2) + "×";
            times.addRow(List.of(row + ", " + method, number(plain, 0), number(learned, 0), ratio));
          }
        }
      }
    }
    System.out.print(times + "\n" + sizes);
    return 0;
  }

  private static void load(KeySet set, Path directory) throws IOException, RocksDBException {
    for (Setting setting : List.of(Setting.UNCOMPRESSED, Setting.LZ4_32_MIB)) {
      try (RocksDB db = setting.open(directory.resolve(setting.compression.name()), false);
          WriteOptions withoutLog = new WriteOptions().setDisableWAL(true);
          CompactRangeOptions everything = new CompactRangeOptions()) {
        for (byte[] key : set.keys()) {
          db.put(withoutLog, key, Values.of(key, Setting.VALUE_BYTES));
        }
        everything.setBottommostLevelCompaction(
            CompactRangeOptions.BottommostLevelCompaction.kForce);
        db.compactRange(db.getDefaultColumnFamily(), null, null, everything);
      }
    }
    Probes.write(directory.resolve("hit"), set.hits(PROBES));
    Probes.write(directory.resolve("miss"), set.misses(PROBES));
    List<byte[]> shuffled = new ArrayList<>(set.keys());
    Collections.shuffle(shuffled, new Random(3));
    Probes.write(directory.resolve("put"), shuffled);
  }

  /** Builds the sidecars, and returns the number of keys. */
  private long reportSizes(String row, Setting setting, Path directory) throws RocksDBException {
    Path database = directory.resolve(setting.compression.name());
    try (LearnedRocksDB db = (LearnedRocksDB) setting.open(database, true)) {
      db.awaitIndexed();
      LearnedStats stats = db.learnedStats();
      long count = db.getLiveFilesMetaData().stream().mapToLong(SstFileMetaData::numEntries).sum();
      Stream<String> perKey =
          Stream.of(stats.indexBytes(), stats.filterBytes(), stats.sidecarBytes())
              .map(bytes -> number((double) bytes / count, 2));
      sizes.addRow(Stream.concat(Stream.of(row), perKey).toList());
      return count;
    }
  }

  private double measure(
      String method, Setting setting, Path directory, long count, boolean withPlugin)
      throws RunnerException {
    boolean writes = method.equals("put");
    var options =
        forks
            .of(writes ? PutBenchmark.class : GetBenchmark.class, method)
            .param("directory", directory.toString())
            .param("setting", setting.name())
            .param("withPlugin", Boolean.toString(withPlugin));
    if (writes) {
      options.warmupIterations(0).measurementIterations(1).measurementBatchSize((int) count);
    }
    return Forks.median(options) / (writes ? count : 1);
  }
}
