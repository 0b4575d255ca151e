package dev.ogive.benchmarks.paper;

import static dev.ogive.benchmarks.MarkdownTable.number;

import dev.ogive.benchmarks.Benchmarks;
import dev.ogive.benchmarks.data.KeySet;
import dev.ogive.benchmarks.filters.FilterSuite;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs each key set in a JVM of its own, so that one's profile does not shape another's code. */
@Command(name = "paper", description = "The paper's experiments.")
public final class PaperSuite implements Callable<Integer> {
  private static final int GENERATED_KEYS = 1_000_000;
  private static final String LOGNORMAL = "lognormal=";

  /** One group of experiments. */
  enum Part {
    RANGE,
    HASH,
    SORT,
    TABLES,
    FILTERS
  }

  @Parameters(
      description = "lognormal=COUNT, another generated set, or a key file.",
      defaultValue = "lognormal=10000000,lognormal=190000000,ycsb",
      split = ",")
  private List<String> sets = List.of();

  @Option(names = "--parts", split = ",", description = "Of: ${COMPLETION-CANDIDATES}.")
  private Set<Part> parts = EnumSet.allOf(Part.class);

  @Option(names = "--filter-cases", description = "As for the filters suite.")
  private String filterCases = "lognormal:uniform,uuid";

  @Option(
      names = "--tune-millis",
      description = "For each tuned index, and 1 more for every 20,000 keys.")
  private int tuneMillis = 1500;

  @Option(names = "--cache", description = "A directory that keeps lognormal keys between runs.")
  private @Nullable Path cache;

  @Option(names = "--recipe", description = "On numbers, race only this recipe, and tune none.")
  private @Nullable String recipe;

  @Option(names = "--forked", hidden = true)
  private boolean forked;

  @Override
  public Integer call() throws IOException, InterruptedException {
    for (String set : sets) {
      if (forked) {
        run(set);
      } else if (fork(set) != 0) {
        return 1;
      }
    }
    if (forked || !parts.contains(Part.FILTERS)) {
      return 0;
    }
    System.out.println("## Filters\n");
    return new CommandLine(new FilterSuite()).execute(filterCases, "--measures", "SIZE,GRU");
  }

  private int fork(String set) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx4g", "-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(Benchmarks.class.getName(), "paper", "--forked", set));
    command.add("--tune-millis=" + tuneMillis);
    command.add("--parts=" + parts.stream().map(Part::name).collect(Collectors.joining(",")));
    if (cache != null) {
      command.add("--cache=" + cache);
    }
    if (recipe != null) {
      command.add("--recipe=" + recipe);
    }
    return new ProcessBuilder(command).inheritIO().start().waitFor();
  }

  private void run(String set) throws IOException {
    if (set.startsWith(LOGNORMAL)) {
      int count = Integer.parseInt(set.substring(LOGNORMAL.length()));
      if (count < 1 || count > Lognormal.MAX_KEYS) {
        throw new IllegalArgumentException(set + ": from 1 to " + Lognormal.MAX_KEYS + " keys");
      }
      runLongs("lognormal", Lognormal.keys(count, cache));
      return;
    }
    KeySet keys = KeySet.of(set, GENERATED_KEYS);
    if (keys.keys().stream().allMatch(key -> key.length == Long.BYTES)) {
      runLongs(
          keys.name(),
          keys.keys().stream().mapToLong(key -> ByteBuffer.wrap(key).getLong()).sorted().toArray());
    } else {
      heading(keys.name(), keys.keys().size());
      if (parts.contains(Part.RANGE)) {
        byte[][] strings = keys.keys().toArray(byte[][]::new);
        System.out.println(RangeExperiment.ofStrings(strings, tuning(strings.length)));
      }
    }
    if (parts.contains(Part.TABLES)) {
      int count = Math.min(keys.keys().size(), TableExperiment.MAX_KEYS);
      System.out.println(TableExperiment.run(keys.keys().subList(0, count)));
    }
  }

  private void runLongs(String name, long[] keys) {
    heading(name, keys.length);
    if (parts.contains(Part.RANGE)) {
      System.out.println(
          recipe == null
              ? RangeExperiment.ofLongs(keys, tuning(keys.length))
              : RangeExperiment.ofRecipe(keys, recipe));
    }
    if (parts.contains(Part.HASH)) {
      System.out.println(HashExperiment.conflicts(keys));
      if (HashExperiment.canTime(keys)) {
        System.out.println(HashExperiment.maps(keys));
      }
    }
    if (parts.contains(Part.SORT)) {
      System.out.println(SortExperiment.run(keys));
    }
  }

  private Duration tuning(int keys) {
    return Duration.ofMillis(tuneMillis + keys / 20_000);
  }

  private static void heading(String name, int keys) {
    System.out.println("## " + name + ", " + number(keys, 0) + " keys\n");
  }
}
