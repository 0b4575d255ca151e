package dev.ogive.cli.text;

import java.util.List;

/** Lines up rows of cells. */
public final class Columns {
  private Columns() {}

  /** Returns one line a row. A column that holds figures is aligned to the right, if asked. */
  public static List<String> align(List<List<String>> rows, boolean figuresRight) {
    List<StringBuilder> lines = rows.stream().map(row -> new StringBuilder()).toList();
    for (int i = 0; i < (rows.isEmpty() ? 0 : rows.get(0).size()); i++) {
      int column = i;
      List<String> cells = rows.stream().map(row -> row.get(column)).toList();
      int width = cells.stream().mapToInt(String::length).max().orElse(0);
      boolean right = figuresRight && cells.stream().skip(1).allMatch(Columns::isFigure);
      for (int row = 0; row < cells.size(); row++) {
        String cell = cells.get(row);
        String padding = " ".repeat(width - cell.length());
        lines.get(row).append(right ? padding + cell : cell + padding).append("  ");
      }
    }
    return lines.stream().map(line -> line.toString().stripTrailing()).toList();
  }

  public static boolean isFigure(String cell) {
    return cell.matches("(-?[0-9][0-9,.]*(%|x| [A-Za-z]{1,3})?)?");
  }
}
