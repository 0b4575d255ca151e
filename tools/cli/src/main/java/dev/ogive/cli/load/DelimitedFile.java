package dev.ogive.cli.load;

import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.text.DataType;
import dev.ogive.cli.text.Escapes;
import dev.ogive.cli.text.Units;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads CSV or TSV: finds the header below any title, and takes two cells from each row. */
final class DelimitedFile {
  private static final Pattern DECLARED_DELIMITER = Pattern.compile("(?i)sep=(.)(?:\n|$)");
  private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9][0-9.]*|0x[0-9A-Fa-f]+");

  private static final Pattern TOTAL =
      Pattern.compile("(?i)\\s*(grand total|totals?|sum|summe|gesamt)\\s*:?\\s*");

  private final Rows rows;
  private final InputSettings settings;
  private final Delimiter delimiter;
  private final int skipLines;
  private final boolean hasHeader;
  private final List<CsvRow> firstRows = new ArrayList<>();
  private @Nullable CsvRow first;
  private @Nullable CsvRow last;
  private int columns;
  private int keyColumn;
  private int valueColumn;
  private boolean trim;
  private long repeatedHeaders;

  DelimitedFile(Rows rows, String head, char usual) {
    this.rows = rows;
    settings = rows.settings();
    hasHeader = !Boolean.FALSE.equals(settings.header());
    Matcher declared = DECLARED_DELIMITER.matcher(head);
    boolean declares = declared.lookingAt();
    skipLines = settings.skipLines() + (declares ? 1 : 0);
    String body = declares ? head.substring(declared.end()) : head;
    Character given = settings.delimiter();
    if (given == null && declares) {
      given = declared.group(1).charAt(0);
    }
    delimiter =
        given == null
            ? Delimiter.detect(body, usual, settings.quotes())
            : Delimiter.measure(body, given, settings.quotes());
  }

  void read(Reader reader) throws IOException {
    BufferedReader text = new BufferedReader(reader);
    int skipped = 0;
    while (skipped < skipLines && text.readLine() != null) {
      skipped++;
    }
    CsvRow.parse(
        text,
        delimiter.character(),
        settings.quotes(),
        row -> accept(new CsvRow(row.line() + skipLines, row.cells(), row.quoted())));
    if (first == null) {
      start();
    }
    if (last != null && TOTAL.matcher(last.cells().get(0)).matches()) {
      rows.note(
          "warning: line "
              + last.line()
              + " looks like a row of totals, and is loaded like the others.");
    }
    if (repeatedHeaders > 0) {
      rows.note("passed over " + Units.count(repeatedHeaders, "repeat") + " of the header.");
    }
  }

  private void accept(CsvRow row) {
    if (row.width() == 0 ? !isQuotedEmptyKey(row) : Lines.isEndMark(row.cells().get(0))) {
      return;
    }
    if (first != null) {
      add(row, first);
      return;
    }
    firstRows.add(row);
    if (firstRows.size() == 100) {
      start();
    }
  }

  /** A spreadsheet that quotes everything writes an empty row as quotes too, in every cell. */
  private static boolean isQuotedEmptyKey(CsvRow row) {
    return row.quoted().cardinality() == 1 && row.quoted().get(0) && row.cells().size() > 1;
  }

  /** Settles the header from the rows held back, and then loads them. */
  private void start() {
    int at = 0;
    while (hasHeader
        && at + 1 < firstRows.size()
        && isTitle(firstRows.get(at), firstRows.get(at + 1))) {
      rows.note("line " + firstRows.get(at++).line() + " is a title, and is passed over.");
    }
    if (at == firstRows.size()) {
      return;
    }
    CsvRow top = firstRows.get(at);
    first = top;
    columns = hasHeader ? Math.max(1, top.width()) : top.cells().size();
    keyColumn = column(top, settings.keyColumn(), "--key-column", 0);
    int afterKey = settings.noValue() || columns == 1 ? -1 : keyColumn == 0 ? 1 : 0;
    valueColumn = column(top, settings.valueColumn(), "--value-column", afterKey);
    trim = settings.trim() != null ? settings.trim() : hasHeader && isPadded(top);
    if (hasHeader) {
      checkLoneHeader(firstRows.subList(at, firstRows.size()));
      checkHeader(top);
      at++;
    }
    firstRows.subList(at, firstRows.size()).forEach(row -> add(row, top));
  }

  private boolean isTitle(CsvRow row, CsvRow next) {
    if (settings.skipLines() > 0) {
      return false;
    }
    if (row.width() == 1) {
      return 2 * delimiter.fittingRows() >= delimiter.rows()
          && firstRows.stream().anyMatch(other -> other.width() > 1);
    }
    boolean setApart = next.line() > row.line() + 1 || row.cells().get(0).startsWith("#");
    return setApart && row.width() < delimiter.width() && row.width() < next.width();
  }

  private static boolean isPadded(CsvRow header) {
    return IntStream.range(0, header.width())
        .filter(i -> !header.quoted().get(i))
        .mapToObj(header.cells()::get)
        .anyMatch(cell -> !cell.equals(DataType.trim(cell)));
  }

  /** With one column, only an empty line below it hints that the first row is a title. */
  private void checkLoneHeader(List<CsvRow> top) {
    if (columns == 1
        && settings.header() == null
        && settings.skipLines() == 0
        && top.size() > 2
        && top.get(1).line() > top.get(0).line() + 1
        && top.get(2).line() == top.get(1).line() + 1) {
      throw new BadInputException(
          top.get(0).line(),
          "this may be a title or the header. Say which with --skip-lines or --header");
    }
  }

  private void checkHeader(CsvRow header) {
    String key = DataType.trim(header.cells().get(keyColumn));
    if (settings.header() == null && NUMBER.matcher(key).matches()) {
      throw new BadInputException(
          header.line(),
          "the header should be here, but "
              + Escapes.quote(key)
              + " looks like data. Say which it is with --no-header or --header");
    }
    String value =
        valueColumn < 0 ? "empty" : Escapes.quote(DataType.trim(header.cells().get(valueColumn)));
    rows.note(
        "line "
            + header.line()
            + " is the header; keys are "
            + Escapes.quote(key)
            + " and values "
            + value
            + ".");
  }

  private int column(CsvRow top, @Nullable String wanted, String flag, int otherwise) {
    if (wanted == null) {
      return otherwise;
    }
    List<String> names =
        hasHeader ? top.cells().stream().limit(columns).map(DataType::trim).toList() : List.of();
    List<Integer> matches =
        IntStream.range(0, names.size())
            .filter(
                i ->
                    names.contains(wanted)
                        ? names.get(i).equals(wanted)
                        : names.get(i).equalsIgnoreCase(wanted))
            .boxed()
            .toList();
    if (matches.size() == 1) {
      return matches.get(0);
    }
    if (wanted.matches("[1-9][0-9]{0,8}") && Integer.parseInt(wanted) <= columns) {
      return Integer.parseInt(wanted) - 1;
    }
    throw new BadInputException(
        top.line(),
        (matches.isEmpty() ? "there is no column " : "there is more than one column ")
            + Escapes.quote(wanted)
            + ". Give "
            + flag
            + " a number from 1 to "
            + columns
            + (hasHeader ? " or one of " + names.stream().map(Escapes::quote).toList() : ""));
  }

  private void add(CsvRow row, CsvRow top) {
    if (hasHeader && row.cells().equals(top.cells())) {
      repeatedHeaders++;
      return;
    }
    if (row.width() > columns || row.cells().size() <= Math.max(keyColumn, valueColumn)) {
      throw new BadInputException(
          row.line(),
          "it has "
              + Units.count(row.cells().size(), "field")
              + ", but line "
              + top.line()
              + " has "
              + columns
              + ". Correct it; or, if the file was misread, use --delimiter or --skip-lines");
    }
    last = row;
    String key = cell(row, keyColumn);
    if (!row.quoted().get(keyColumn)) {
      key = rows.bareKey(row.line(), key);
      if (key.isEmpty()) {
        throw new BadInputException(
            row.line(),
            "the key is missing. Write \"\" for the empty key, or choose another --key-column");
      }
    }
    rows.add(row.line(), key, valueColumn < 0 ? null : cell(row, valueColumn));
  }

  private String cell(CsvRow row, int column) {
    String cell = row.cells().get(column);
    if (!trim || row.quoted().get(column)) {
      return cell;
    }
    // The parser sees a quote only at the very start of a cell.
    String bare = DataType.trim(cell);
    if (!settings.quotes() || !bare.startsWith("\"")) {
      return bare;
    }
    if (bare.length() < 2 || !bare.endsWith("\"")) {
      throw new BadInputException(
          row.line(),
          "a space stands before a quoted field. Remove it, or use --no-quotes or --no-trim");
    }
    return bare.substring(1, bare.length() - 1).replace("\"\"", "\"");
  }
}
