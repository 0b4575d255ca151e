package dev.ogive.benchmarks.filters;

import static dev.ogive.benchmarks.MarkdownTable.number;
import static dev.ogive.benchmarks.MarkdownTable.ratio;
import static dev.ogive.benchmarks.filters.Outcome.percent;
import static dev.ogive.benchmarks.filters.TrainedStores.VALUE_BYTES;
import static dev.ogive.benchmarks.filters.TrainedStores.rate;

import dev.ogive.Store;
import dev.ogive.benchmarks.Forks;
import dev.ogive.benchmarks.MarkdownTable;
import dev.ogive.benchmarks.Scratch;
import dev.ogive.benchmarks.data.Probes;
import dev.ogive.benchmarks.data.Values;
import dev.ogive.benchmarks.engine.Engine;
import dev.ogive.benchmarks.engine.EngineKind;
import dev.ogive.benchmarks.reads.ReadBenchmark;
import dev.ogive.table.FilterLearning;
import dev.ogive.table.FilterOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.openjdk.jmh.runner.RunnerException;
import org.rocksdb.RocksDBException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Puts keys, gets misses, compacts, and measures the filters on other misses. */
@Command(name = "filters", description = "Sizes, rates and speed of learned filters.")
public final class FilterSuite implements Callable<Integer> {
  private static final int SHIFT_FIRST_GETS = 2000;
  private static final int SHIFT_STEP_GETS = 50_000;
  private static final int WARM_UP_COMPACTIONS = 3;

  /** One table of the output. */
  enum Measure {
    SIZE("plain", "default", "no ceiling", "compact", "RocksDB Bloom", "RocksDB Ribbon"),
    GRU("GRU, no ceiling"),
    SHIFT("before", "first 2,000 near misses", "after 50,000", "bits a key then"),
    COMPACTION("plain, ms", "learning, ms", "added"),
    MISS("learned, ns", "plain, ns", "RocksJava tuned, ns", "RocksJava / learned");

    private final String headings;

    Measure(String... headings) {
      this.headings = "keys / misses|" + String.join("|", headings);
    }
  }

  @Parameters(
      description = {
        "KEYS:NON_KEYS, each a generated set or a key file; KEYS:uniform, for numbers drawn evenly"
            + " from the keys' range; or KEYS, of which a random fifth is withheld and looked up."
      },
      defaultValue = "lognormal:uniform,uuid",
      split = ",")
  private List<String> cases = List.of();

  @Option(names = "--keys", description = "The size of a generated set.")
  private int keys = 1_000_000;

  @Option(names = "--misses", description = "The misses that the store sees before it compacts.")
  private int misses = 30_000;

  @Option(names = "--compactions", description = "Timed compactions of each store.")
  private int compactions = 15;

  @Option(names = "--measures", split = ",", description = "Of: ${COMPLETION-CANDIDATES}.")
  private List<Measure> measures =
      List.of(Measure.SIZE, Measure.SHIFT, Measure.COMPACTION, Measure.MISS);

  @Mixin private final Forks forks = new Forks();

  @Override
  public Integer call() throws IOException, RocksDBException, RunnerException {
    Map<Measure, MarkdownTable> tables = new EnumMap<>(Measure.class);
    for (String description : cases) {
      FilterCase data = FilterCase.of(description, keys, misses);
      try (TrainedStores stores = new TrainedStores(data)) {
        for (Measure measure : measures) {
          List<String> row = new ArrayList<>(List.of(data.name()));
          try (Scratch scratch = new Scratch()) {
            row.addAll(new Trial(data, stores, scratch.path()).cells(measure));
          }
          System.err.println(measure + " " + row);
          tables
              .computeIfAbsent(measure, it -> new MarkdownTable(List.of(it.headings.split("\\|"))))
              .addRow(row);
        }
      }
    }
    tables.values().forEach(System.out::println);
    return 0;
  }

  private static FilterOptions.Builder plain() {
    return FilterOptions.builder().learning(FilterLearning.OFF);
  }

  /** One measure of one case. */
  private final class Trial {
    private final FilterCase data;
    private final TrainedStores stores;
    private final Path directory;

    Trial(FilterCase data, TrainedStores stores, Path directory) {
      this.data = data;
      this.stores = stores;
      this.directory = directory;
    }

    List<String> cells(Measure measure) throws IOException, RocksDBException, RunnerException {
      return switch (measure) {
        case SIZE ->
            List.of(
                size(plain()),
                size(FilterOptions.builder()),
                size(FilterOptions.builder().rateCeiling(1)),
                size(FilterOptions.builder().compact(true)),
                RocksFilters.measure(data, RocksFilters.BLOOM).cell(),
                RocksFilters.measure(data, RocksFilters.RIBBON).cell());
        case GRU ->
            List.of(size(FilterOptions.builder().rateCeiling(1).learning(FilterLearning.GRU)));
        case SHIFT -> shift();
        case COMPACTION -> compaction();
        case MISS -> miss();
      };
    }

    private String size(FilterOptions.Builder options) throws IOException {
      try (Scratch scratch = new Scratch();
          Store store = stores.compactedCopy(scratch.path(), options)) {
        double bits = data.bitsPerKey(store.stats().filterBytes());
        long compacted = store.stats().compactions();
        double rate = rate(store, data.unseen());
        store.awaitCompaction();
        if (!data.set().keys().stream().allMatch(key -> store.get(key) != null)) {
          throw new IllegalStateException("Ogive lost a key");
        }
        boolean rebuilt = store.stats().compactions() > compacted;
        return new Outcome(bits, rate).cell() + (rebuilt ? ", then rebuilt" : "");
      }
    }

    private List<String> shift() {
      List<byte[]> near = data.set().misses(2 * SHIFT_STEP_GETS);
      try (Store store = stores.compactedCopy(directory, FilterOptions.builder())) {
        double before = rate(store, data.unseen());
        double first = rate(store, near.subList(0, SHIFT_FIRST_GETS));
        rate(store, near.subList(SHIFT_FIRST_GETS, SHIFT_STEP_GETS));
        store.awaitCompaction();
        double after = rate(store, near.subList(SHIFT_STEP_GETS, near.size()));
        double bits = data.bitsPerKey(store.stats().filterBytes());
        return List.of(percent(before), percent(first), percent(after), number(bits, 2));
      }
    }

    /** The two stores take turns, so that both meet the same noise. */
    private List<String> compaction() {
      double[] plainMillis = new double[compactions];
      double[] learningMillis = new double[compactions];
      double[] added = new double[compactions];
      try (Store plain = stores.compactedCopy(directory.resolve("plain"), plain());
          Store learning =
              stores.compactedCopy(directory.resolve("learning"), FilterOptions.builder())) {
        for (int round = -WARM_UP_COMPACTIONS; round < compactions; round++) {
          int at = Math.max(0, round);
          plainMillis[at] = compactMillis(plain);
          learningMillis[at] = compactMillis(learning);
          added[at] = learningMillis[at] / plainMillis[at] - 1;
        }
      }
      return List.of(
          number(median(plainMillis), 0),
          number(median(learningMillis), 0),
          number(100 * median(added), 0) + "%");
    }

    private List<String> miss() throws IOException, RunnerException {
      Path learned = directory.resolve("learned");
      Path plain = directory.resolve("plain");
      EngineKind ogive = EngineKind.OGIVE;
      EngineKind peer = EngineKind.ROCKSDB_TUNED;
      stores.compactedCopy(learned.resolve(ogive.name()), FilterOptions.builder()).close();
      stores.compactedCopy(plain.resolve(ogive.name()), plain()).close();
      try (Engine engine = peer.open(plain.resolve(peer.name()), VALUE_BYTES)) {
        data.set().keys().forEach(key -> engine.put(key, Values.of(key, VALUE_BYTES)));
        engine.compact();
      }
      double learnedNanos = missNanos(learned, ogive);
      double plainNanos = missNanos(plain, ogive);
      double peerNanos = missNanos(plain, peer);
      return List.of(
          number(learnedNanos, 0),
          number(plainNanos, 0),
          number(peerNanos, 0),
          ratio(peerNanos, learnedNanos));
    }

    private double missNanos(Path parent, EngineKind kind) throws IOException, RunnerException {
      Probes.write(parent.resolve(ReadBenchmark.MISSES), data.unseen());
      return Forks.median(
          forks
              .of(ReadBenchmark.class, "miss")
              .param("directory", parent.toString())
              .param("kind", kind.name()));
    }
  }

  private static double compactMillis(Store store) {
    long start = System.nanoTime();
    store.compact();
    return (System.nanoTime() - start) / 1e6;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
