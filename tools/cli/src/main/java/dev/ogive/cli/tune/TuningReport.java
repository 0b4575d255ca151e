package dev.ogive.cli.tune;

import dev.ogive.cli.text.Columns;
import dev.ogive.cli.text.Units;
import dev.ogive.cli.tune.TableTuner.Trial;
import dev.ogive.index.internal.IndexTrial;
import dev.ogive.index.internal.LongTrial;
import dev.ogive.index.internal.LookupTimer.Result;
import dev.ogive.index.internal.Tuner.Outcome;
import dev.ogive.table.internal.file.TableOptionsFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** What the tuner prints and saves, as lines. */
public final class TuningReport {
  private static final String CHOSEN = "<- chosen";

  private TuningReport() {}

  public static List<String> inMemory(IndexTrial trial, Outcome outcome) {
    List<Result> results = new ArrayList<>(List.of(outcome.binarySearch(), outcome.tree()));
    results.addAll(outcome.frontier());
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("recipe", "size", "look-up", "vs B-tree", ""));
    for (Result result : results) {
      rows.add(
          List.of(
              result.name(),
              Units.bytes(result.bytes()),
              nanos(result.nanos()),
              Units.decimal(outcome.tree().nanos() / result.nanos(), 2) + "x",
              result.equals(outcome.fastest()) ? CHOSEN : ""));
    }
    String type = trial instanceof LongTrial ? "LongIndex" : "BytesIndex";
    return section(
        "In memory, as a "
            + type
            + ": the frontier of "
            + Units.count(outcome.recipesTried(), "recipe"),
        rows);
  }

  public static List<String> tables(List<Trial> trials, Trial chosen, int valueBytes) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("index", "page", "point index", "bytes a key", "get", ""));
    for (Trial trial :
        trials.stream().sorted(Comparator.comparingDouble(Trial::bytesPerKey)).toList()) {
      rows.add(
          List.of(
              trial.options().index().name().toLowerCase(Locale.ROOT),
              Units.bytes(trial.options().pageBytes()),
              trial.options().pointIndex() ? "yes" : "no",
              Units.decimal(trial.bytesPerKey(), 3),
              nanos(trial.nanos()),
              trial.equals(chosen) ? CHOSEN : trial.equals(trials.get(0)) ? "default" : ""));
    }
    return section("In a table, with values of " + Units.bytes(valueBytes), rows);
  }

  public static List<String> optionsFile(Trial chosen, Outcome inMemory) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "# Chosen by ogive tune. The recipe for an index in memory: " + inMemory.fastest().name());
    lines.addAll(TableOptionsFile.lines(chosen.options()));
    return lines;
  }

  private static String nanos(double nanos) {
    return Units.count(Math.round(nanos)) + " ns";
  }

  private static List<String> section(String title, List<List<String>> rows) {
    List<String> lines = new ArrayList<>(List.of("", title));
    Columns.align(rows, true).forEach(line -> lines.add("  " + line));
    return lines;
  }
}
