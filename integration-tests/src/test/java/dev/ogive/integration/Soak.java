package dev.ogive.integration;

import dev.ogive.integration.crash.Crashes;
import dev.ogive.integration.crash.Crashes.Tally;
import dev.ogive.integration.crash.Errors;
import dev.ogive.integration.crash.SyncRace;
import dev.ogive.integration.differential.History;
import dev.ogive.integration.mishap.MishapRun;
import dev.ogive.integration.process.Kills;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** The tests of this module over many seeds. A failure ends it with a non-zero status. */
public final class Soak {
  private static final String USAGE = "usage: soak [PART [SEEDS [FIRST_SEED [MAX_SECONDS]]]]";

  /** Past the seeds that the build runs. */
  private static final long FIRST_SEED = 100;

  private interface Round {
    void run(long seed, Map<String, Long> tally) throws Exception;
  }

  private record Part(long seeds, Round round) {}

  private Soak() {}

  private static Map<String, Part> parts() {
    Map<String, Part> parts = new LinkedHashMap<>();
    parts.put(
        "differential",
        new Part(
            20_000_000 / History.OPERATIONS,
            (seed, tally) -> {
              History.run(seed);
              add(tally, "operations", History.OPERATIONS);
            }));
    parts.put("kill", new Part(500 / Kills.PER_SEED, Kills::run));
    parts.put("crash", new Part(30, (seed, tally) -> add(tally, Crashes.crashEverywhere(seed))));
    parts.put("fail", new Part(12, (seed, tally) -> add(tally, Crashes.failEachCall(seed))));
    parts.put("error", new Part(4, (seed, tally) -> add(tally, Errors.throwEverywhere(seed))));
    parts.put("mishap", new Part(10_000, MishapRun::run));
    parts.put(
        "race",
        new Part(
            20,
            (seed, tally) -> {
              add(tally, "synced batches", SyncRace.run(seed));
              add(tally, "power losses", SyncRace.POWER_LOSSES);
            }));
    return parts;
  }

  private static void add(Map<String, Long> tally, Tally counts) {
    add(tally, "calls", counts.calls());
    add(tally, "recoveries", counts.recoveries());
  }

  private static void add(Map<String, Long> tally, String name, long count) {
    tally.merge(name, count, Long::sum);
  }

  public static void main(String[] arguments) throws Exception {
    Map<String, Part> parts = parts();
    String given = String.join(" ", arguments);
    if (!given.matches("((" + String.join("|", parts.keySet()) + ")( [0-9]{1,9}){0,3})?")) {
      System.err.println(USAGE + "\nparts: " + String.join(" ", parts.keySet()));
      System.exit(2);
    }
    for (String name : parts.keySet()) {
      if (arguments.length == 0 || name.equals(arguments[0])) {
        run(name, parts.get(name), arguments);
      }
    }
  }

  private static long argument(String[] arguments, int index, long otherwise) {
    return index < arguments.length ? Long.parseLong(arguments[index]) : otherwise;
  }

  private static void run(String name, Part part, String[] arguments) throws Exception {
    long first = argument(arguments, 2, FIRST_SEED);
    long end = first + argument(arguments, 1, part.seeds);
    long maxSeconds = argument(arguments, 3, Long.MAX_VALUE);
    long start = System.nanoTime();
    Map<String, Long> tally = new TreeMap<>();
    long seed = first;
    long seconds = 0;
    for (; seed < end && seconds < maxSeconds; seed++) {
      part.round.run(seed, tally);
      seconds = (System.nanoTime() - start) / 1_000_000_000;
    }
    System.out.printf(
        "%s: %d seeds passed in %d s, %s. Next seed: %d%n",
        name, seed - first, seconds, tally, seed);
  }
}
