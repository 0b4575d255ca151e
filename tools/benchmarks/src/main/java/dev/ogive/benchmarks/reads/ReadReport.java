package dev.ogive.benchmarks.reads;

import dev.ogive.benchmarks.MarkdownTable;
import dev.ogive.benchmarks.engine.EngineKind;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One table for each figure: a row for each key set, and each peer's ratio to Ogive. */
final class ReadReport {
  private record Figure(String title, int decimals) {}

  private final List<EngineKind> engines;
  private final Map<Figure, Map<String, Map<EngineKind, Double>>> figures = new LinkedHashMap<>();

  ReadReport(List<EngineKind> engines) {
    this.engines = engines;
  }

  void add(String title, int decimals, String set, EngineKind engine, double value) {
    figures
        .computeIfAbsent(new Figure(title, decimals), figure -> new LinkedHashMap<>())
        .computeIfAbsent(set, name -> new EnumMap<>(EngineKind.class))
        .put(engine, value);
  }

  @Override
  public String toString() {
    StringBuilder out = new StringBuilder();
    figures.forEach((figure, rows) -> out.append(table(figure, rows)).append('\n'));
    return out.toString();
  }

  private MarkdownTable table(Figure figure, Map<String, Map<EngineKind, Double>> rows) {
    List<EngineKind> columns =
        engines.stream().filter(rows.values().iterator().next()::containsKey).toList();
    List<String> headings = new ArrayList<>(List.of(figure.title()));
    columns.forEach(engine -> headings.add(engine.title()));
    MarkdownTable table = new MarkdownTable(headings);
    rows.forEach(
        (set, values) -> {
          List<String> cells = new ArrayList<>(List.of(set));
          Double ogive = values.get(EngineKind.OGIVE);
          for (EngineKind engine : columns) {
            double value = values.getOrDefault(engine, Double.NaN);
            String cell = MarkdownTable.number(value, figure.decimals());
            cells.add(
                ogive == null || engine == EngineKind.OGIVE
                    ? cell
                    : cell + " (" + MarkdownTable.ratio(value, ogive) + ")");
          }
          table.addRow(cells);
        });
    return table;
  }
}
