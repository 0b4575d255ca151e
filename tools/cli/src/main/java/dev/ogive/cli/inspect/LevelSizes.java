package dev.ogive.cli.inspect;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** The tables of a store or a RocksDB directory, summed by family and level. */
final class LevelSizes {
  private final Map<Level, List<Long>> sizes = new LinkedHashMap<>();

  record Level(String family, int number) {}

  void add(String family, int level, long fileBytes) {
    sizes.computeIfAbsent(new Level(family, level), key -> new ArrayList<>()).add(fileBytes);
  }

  private long bytes(Level level) {
    return requireNonNull(sizes.get(level)).stream().mapToLong(Long::longValue).sum();
  }

  /** The tables whose keys are drawn: the largest level, or one table if that is level 0. */
  <T> List<T> largestRun(List<T> tables, Function<T, Level> levelOf, ToLongFunction<T> bytesOf) {
    Level largest = sizes.keySet().stream().max(Comparator.comparingLong(this::bytes)).orElse(null);
    List<T> run = tables.stream().filter(table -> levelOf.apply(table).equals(largest)).toList();
    return largest == null || largest.number() > 0
        ? run
        : List.of(Collections.max(run, Comparator.comparingLong(bytesOf)));
  }

  List<Facts> rows() {
    List<Facts> rows = new ArrayList<>();
    sizes.forEach(
        (level, files) ->
            rows.add(
                new Facts()
                    .text("family", "family", level.family())
                    .count("level", "level", level.number())
                    .count("tables", "tables", files.size())
                    .bytes("bytes", "size", bytes(level))));
    return rows;
  }

  List<Inspection.Part> parts() {
    return sizes.keySet().stream()
        .map(
            level ->
                new Inspection.Part(level.family() + ", level " + level.number(), bytes(level)))
        .toList();
  }
}
