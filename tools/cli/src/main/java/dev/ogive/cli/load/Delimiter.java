package dev.ogive.cli.load;

import dev.ogive.cli.terminal.BadInputException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How well a character splits the first rows of a file.
 *
 * @param width the commonest number of cells above one; or 1 if it splits no row
 * @param fittingRows how many rows have that many cells; 0 if it splits no row
 */
record Delimiter(char character, int width, int fittingRows, int rows) {
  private static final String CANDIDATES = "\t;,|";

  /**
   * Picks the delimiter that gives most rows the same number of cells. A tie goes to the preferred
   * one.
   */
  static Delimiter detect(String head, char preferred, boolean quotes) {
    Delimiter best = measure(head, preferred, quotes);
    for (int i = 0; i < CANDIDATES.length(); i++) {
      Delimiter other = measure(head, CANDIDATES.charAt(i), quotes);
      // Rows with equal numbers of tabs are a table, even if its cells hold commas.
      int needed = other.character == '\t' ? best.fittingRows : best.fittingRows + 1;
      if (other.fittingRows >= needed && 2 * other.fittingRows > other.rows) {
        best = other;
      }
    }
    return best;
  }

  static Delimiter measure(String head, char character, boolean quotes) {
    List<Integer> widths = new ArrayList<>();
    try {
      CsvRow.parse(
          new StringReader(head),
          character,
          quotes,
          row -> {
            if (row.width() > 0) {
              widths.add(row.cells().size());
            }
          });
    } catch (BadInputException e) {
      // The sample may end inside quotes. The rows before still count.
      widths.add(1);
    }
    Map<Integer, Integer> counts = new TreeMap<>();
    widths.stream()
        .filter(width -> width > 1)
        .forEach(width -> counts.merge(width, 1, Integer::sum));
    return counts.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(most -> new Delimiter(character, most.getKey(), most.getValue(), widths.size()))
        .orElse(new Delimiter(character, 1, 0, widths.size()));
  }
}
