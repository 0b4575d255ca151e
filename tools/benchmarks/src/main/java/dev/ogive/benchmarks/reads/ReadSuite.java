package dev.ogive.benchmarks.reads;

import dev.ogive.benchmarks.Forks;
import dev.ogive.benchmarks.Scratch;
import dev.ogive.benchmarks.data.KeySet;
import dev.ogive.benchmarks.data.Probes;
import dev.ogive.benchmarks.data.Values;
import dev.ogive.benchmarks.engine.Engine;
import dev.ogive.benchmarks.engine.EngineKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Loads each key set into each engine, then measures reads in forked JVMs. */
@Command(name = "reads", description = "Gets, scans and sizes of compacted stores.")
public final class ReadSuite implements Callable<Integer> {
  private static final int PROBES = 1 << 20;

  @Parameters(
      description = "Generated sets or key files.",
      defaultValue = KeySet.GENERATED,
      split = ",")
  private List<String> sets = List.of();

  @Option(names = "--keys", description = "The size of a generated set.")
  private int keys = 2_000_000;

  @Option(names = "--value-bytes")
  private int valueBytes = 100;

  @Option(names = "--engines", split = ",")
  private List<EngineKind> engines = List.of(EngineKind.values());

  @Option(names = "--operations", split = ",", arity = "0..1")
  private List<Operation> operations = List.of(Operation.values());

  @Mixin private final Forks forks = new Forks();

  @Override
  public Integer call() throws IOException, RunnerException {
    ReadReport report = new ReadReport(engines);
    for (String set : sets) {
      try (Scratch scratch = new Scratch()) {
        String name = load(KeySet.of(set, keys), scratch.path(), report);
        for (Operation operation : operations) {
          for (EngineKind engine : engines) {
            if (operation.appliesTo(engine)) {
              double nanos = measure(operation, engine, scratch.path());
              System.err.printf(Locale.ROOT, "%s %s %s: %.0f ns%n", name, operation, engine, nanos);
              report.add(operation.title + ", ns", 0, name, engine, nanos);
            }
          }
        }
      }
    }
    System.out.print(report);
    return 0;
  }

  private String load(KeySet set, Path directory, ReadReport report) throws IOException {
    Probes.write(directory.resolve(ReadBenchmark.HITS), set.hits(PROBES));
    if (operations.contains(Operation.MISS)) {
      Probes.write(directory.resolve(ReadBenchmark.MISSES), set.misses(PROBES));
    }
    double count = set.keys().size();
    for (EngineKind kind : engines) {
      Path store = directory.resolve(kind.name());
      try (Engine engine = kind.open(store, valueBytes)) {
        set.keys().forEach(key -> engine.put(key, Values.of(key, valueBytes)));
        engine.compact();
        if (kind.scans()) {
          report.add("Index, bytes a key", 3, set.name(), kind, engine.indexBytes() / count);
        }
        if (kind.scans() && engine.filterBytes() > 0) {
          report.add("Filter, bits a key", 2, set.name(), kind, 8 * engine.filterBytes() / count);
        }
      }
      if (kind != EngineKind.FLOOR) {
        report.add("Disk, bytes a key", 1, set.name(), kind, Scratch.sizeBytes(store) / count);
      }
    }
    return set.name();
  }

  private double measure(Operation operation, EngineKind engine, Path directory)
      throws RunnerException {
    return Forks.median(
        forks
            .of(ReadBenchmark.class, operation.name().toLowerCase(Locale.ROOT))
            .param("directory", directory.toString())
            .param("kind", engine.name())
            .param("valueBytes", Integer.toString(valueBytes)));
  }
}
