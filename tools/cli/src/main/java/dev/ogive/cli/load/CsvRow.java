package dev.ogive.cli.load;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.text.DataType;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/** One record of a CSV or TSV file. */
record CsvRow(long line, List<String> cells, BitSet quoted) {
  /** These are Unicode noncharacters, so real text does not hold them. */
  private static final char END_MARK = 0xFFFF;

  private static final char NO_QUOTE = 0xFFFE;

  /** The number of cells up to the last that is not blank. */
  int width() {
    int width = cells.size();
    while (width > 0 && DataType.trim(cells.get(width - 1)).isEmpty()) {
      width--;
    }
    return width;
  }

  /** Hands over each record, empty ones too. */
  static void parse(Reader text, char delimiter, boolean quotes, Consumer<CsvRow> sink) {
    Collector collector = new Collector();
    CsvReader<CsvRow> rows =
        CsvReader.builder()
            .fieldSeparator(delimiter)
            .quoteCharacter(quotes ? '"' : NO_QUOTE)
            .skipEmptyLines(false)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(false)
            .maxBufferSize(Rows.MAX_ROW_CHARS)
            .build(collector, new Terminated(text));
    try {
      for (CsvRow row : rows) {
        String last = row.cells.isEmpty() ? "" : row.cells.get(row.cells.size() - 1);
        if (last.isEmpty() || last.charAt(last.length() - 1) != END_MARK) {
          sink.accept(row);
        } else if (row.quoted.get(row.cells.size() - 1)) {
          throw badQuote(row.line, "a quote opens a field and is never closed");
        } else if (row.cells.size() > 1 || last.length() > 1) {
          sink.accept(row);
        }
      }
    } catch (CsvParseException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      if (cause instanceof RuntimeException own && !(cause instanceof CsvParseException)) {
        throw own;
      }
      if (cause instanceof Error error) {
        throw error;
      }
      throw String.valueOf(cause.getMessage()).contains("closing quote")
          ? badQuote(collector.line(), "text follows a closing quote")
          : new BadInputException(collector.line(), "a field is past the limit on values");
    }
  }

  private static BadInputException badQuote(long line, String problem) {
    return new BadInputException(
        line, problem + ". Correct it, or take quotes as ordinary text with --no-quotes");
  }

  private static final class Collector extends AbstractBaseCsvCallbackHandler<CsvRow> {
    private List<String> cells = new ArrayList<>();
    private BitSet quoted = new BitSet();

    long line() {
      return getStartingLineNumber();
    }

    @Override
    protected void handleBegin(long line) {
      cells = new ArrayList<>();
      quoted = new BitSet();
    }

    @Override
    protected void handleField(int index, char[] text, int offset, int length, boolean inQuotes) {
      String cell = new String(text, offset, length);
      cells.add(index == 0 && !inQuotes ? Lines.withoutMark(cell) : cell);
      quoted.set(index, inQuotes);
    }

    @Override
    protected CsvRow buildRecord() {
      return new CsvRow(line(), cells, quoted);
    }
  }

  /**
   * Appends a marker line. The parser accepts a quote that is never closed, and the marker then
   * goes missing, which reveals it.
   */
  private static final class Terminated extends Reader {
    private final Reader text;
    private final Reader end = new StringReader("\n" + END_MARK);

    Terminated(Reader text) {
      this.text = text;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      int read = text.read(into, offset, length);
      return read >= 0 ? read : end.read(into, offset, length);
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
