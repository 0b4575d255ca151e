package dev.ogive.cli.demo;

import dev.ogive.Store;
import dev.ogive.cli.data.WorkDirectory;
import dev.ogive.cli.terminal.Progress;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Columns;
import dev.ogive.cli.text.Escapes;
import dev.ogive.cli.text.Units;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;

/** Gives both engines the same writes and reads, checks every answer, and compares them. */
public final class Demo {
  private static final int WARM_UP_ROUNDS = 3;
  private static final int ROUNDS = 7;
  private static final int MAX_GETS_PER_ROUND = 40_000;

  private final Terminal terminal;
  private final DemoKeys keys;

  public Demo(Terminal terminal, int keyLimit) throws IOException {
    this.terminal = terminal;
    keys = new DemoKeys(keyLimit);
  }

  public void run() throws IOException {
    byte[][] all = keys.shuffled();
    int gets = Math.min(MAX_GETS_PER_ROUND, all.length);
    try (WorkDirectory work = WorkDirectory.temporary();
        Contender ogive = new OgiveContender(Store.open(work.path().resolve("ogive")));
        RocksContender rocksDb = new RocksContender(work.path().resolve("rocksdb"))) {
      say(
          "Keys     "
              + Units.count(all.length)
              + " starts of IPv4 ranges, with "
              + DemoKeys.VALUE_BYTES
              + "-byte values");
      say("         " + DemoKeys.CREDIT);
      say("Misses   random addresses within the keys' range");
      say("Ogive    default options");
      say("RocksDB  " + rocksDb.version() + ": " + RocksContender.SETTINGS);
      List<Contender> both = List.of(ogive, rocksDb);
      byte[][] earlyMisses = keys.absent(gets);
      load(both, all, earlyMisses);
      check(both, keys.shuffled());
      say("\nBoth engines returned the right value for every key.\n");

      double[] hit = time(both, "Timing hits", () -> keys.present(gets), true);
      double[] miss = time(both, "Timing misses", () -> keys.absent(gets), false);
      byte[][] absent = keys.absent(gets);
      List<List<String>> rows =
          List.of(
              List.of("", "Ogive", "RocksDB", "RocksDB / Ogive"),
              row("get, key present", hit[0], hit[1], Demo::nanos),
              row("get, key absent", miss[0], miss[1], Demo::nanos),
              sizes("index", ogive.indexBytes(), rocksDb.indexBytes()),
              sizes("filter", ogive.filterBytes(), rocksDb.filterBytes()),
              List.of(
                  "false positives",
                  Units.percent(ogive.falsePositiveRate(absent)),
                  Units.percent(rocksDb.falsePositiveRate(absent)),
                  ""));
      Columns.align(rows, true).forEach(this::say);
      say(
          "\nOne thread, warm, the median of "
              + ROUNDS
              + " alternating rounds of "
              + Units.count(gets)
              + " random gets.");
    }
  }

  private void say(String line) {
    terminal.println(line);
    terminal.flush();
  }

  /** Misses before the compaction give Ogive's filter something to learn from. */
  private void load(List<Contender> engines, byte[][] all, byte[][] misses) {
    try (Progress progress = terminal.progress("Loading", (long) engines.size() * all.length)) {
      long done = 0;
      for (Contender engine : engines) {
        for (byte[] key : all) {
          engine.put(key, DemoKeys.valueOf(key));
          progress.stepTo(++done);
        }
        engine.flush();
        nanosPerGet(engine, misses, false);
        engine.compact();
      }
    }
  }

  /** Reading every key also brings all of each engine's data into its cache. */
  private void check(List<Contender> engines, byte[][] all) {
    try (Progress progress = terminal.progress("Checking", (long) engines.size() * all.length)) {
      long done = 0;
      for (Contender engine : engines) {
        for (byte[] key : all) {
          if (!Arrays.equals(engine.get(key), DemoKeys.valueOf(key))) {
            throw new IllegalStateException(engine + " has a wrong value for " + Escapes.show(key));
          }
          progress.stepTo(++done);
        }
      }
    }
  }

  private double[] time(
      List<Contender> engines, String task, Supplier<byte[][]> draw, boolean present) {
    double[][] nanos = new double[engines.size()][ROUNDS];
    try (Progress progress = terminal.progress(task, WARM_UP_ROUNDS + ROUNDS)) {
      for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
        byte[][] probes = draw.get();
        for (int turn = 0; turn < engines.size(); turn++) {
          int engine = Math.floorMod(round + turn, engines.size());
          nanos[engine][Math.max(0, round)] = nanosPerGet(engines.get(engine), probes, present);
        }
        progress.stepTo(WARM_UP_ROUNDS + round + 1);
      }
    }
    return Arrays.stream(nanos)
        .mapToDouble(it -> Arrays.stream(it).sorted().toArray()[ROUNDS / 2])
        .toArray();
  }

  private static double nanosPerGet(Contender engine, byte[][] probes, boolean present) {
    int found = 0;
    long start = System.nanoTime();
    for (byte[] key : probes) {
      found += engine.get(key) == null ? 0 : 1;
    }
    long elapsed = System.nanoTime() - start;
    if (found != (present ? probes.length : 0)) {
      throw new IllegalStateException(
          engine + " found " + found + " of " + probes.length + " keys");
    }
    return (double) elapsed / probes.length;
  }

  private static String nanos(double nanos) {
    return Units.count(Math.round(nanos)) + " ns";
  }

  private static List<String> sizes(String label, long ogive, long rocksDb) {
    return row(label, (double) ogive, (double) rocksDb, bytes -> Units.bytes((long) bytes));
  }

  private static List<String> row(
      String label, double ogive, double rocksDb, DoubleFunction<String> unit) {
    return List.of(
        label,
        unit.apply(ogive),
        unit.apply(rocksDb),
        Units.decimal(Units.ratio(rocksDb, ogive), 1) + "x");
  }
}
