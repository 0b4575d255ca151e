package dev.ogive.cli.load;

import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.text.DumpLine;
import java.util.List;
import java.util.Locale;

/** The formats that can be loaded. */
public enum InputFormat {
  LDB("an ldb dump"),
  CSV("CSV"),
  TSV("TSV"),
  JSONL("JSON Lines"),
  LINES("one key a line");

  private final String title;

  InputFormat(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  /** Goes by the file's extension, and then by its first lines. */
  static InputFormat detect(String fileName, String head) {
    String name = fileName.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "csv" -> CSV;
      case "tsv", "tab" -> TSV;
      case "jsonl", "ndjson", "json" -> JSONL;
      default -> ofContent(name.endsWith(".txt"), head);
    };
  }

  private static InputFormat ofContent(boolean namedText, String head) {
    List<String> lines = head.lines().filter(line -> !line.isBlank()).toList();
    if (lines.isEmpty()) {
      return LINES;
    }
    boolean json = lines.get(0).matches("(?s)\\s*\\[?\\s*\\{\\s*\".*");
    if (head.stripTrailing().matches("(?s)(.*[\r\n])?" + DumpLine.TRAILER + "\\d+")) {
      return LDB;
    }
    if (json && lines.get(0).stripTrailing().matches("(?s).*\\}[,\\]]?")) {
      return JSONL;
    }
    if (2 * lines.stream().filter(line -> DumpLine.parse(line) != null).count() > lines.size()
        || DumpLine.parse(lines.get(0)) != null) {
      return LDB;
    }
    Delimiter best = Delimiter.detect(head, ',', true);
    if (2 * best.fittingRows() <= best.rows()) {
      return json ? JSONL : LINES;
    }
    if (best.character() != '\t' && (namedText || best.rows() == 1)) {
      long line = head.lines().takeWhile(it -> it.indexOf(best.character()) < 0).count() + 1;
      throw new BadInputException(
          line,
          "'"
              + best.character()
              + "' may separate columns or be part of a key. Say which with --format csv or"
              + " --format lines");
    }
    return best.character() == '\t' ? TSV : CSV;
  }
}
