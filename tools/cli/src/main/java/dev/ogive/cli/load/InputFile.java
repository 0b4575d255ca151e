package dev.ogive.cli.load;

import static java.util.Objects.requireNonNull;

import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.terminal.Failures;
import dev.ogive.cli.terminal.Progress;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.DataType;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.entry.Limits;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.zip.ZipException;

/** Reads the entries of a file in any format. */
public final class InputFile {
  public static final String STANDARD_INPUT = "-";

  private final Terminal terminal;
  private final String name;
  private final InputSettings settings;

  /** What a file turned out to be. */
  public record Summary(InputFormat format, long rows) {}

  public InputFile(Terminal terminal, String name, InputSettings settings) {
    this.terminal = terminal;
    this.name = name;
    this.settings = settings;
  }

  public Summary read(BiConsumer<byte[], byte[]> sink) {
    boolean piped = name.equals(STANDARD_INPUT);
    String title = piped ? "standard input" : name;
    Path path = Path.of(name);
    if (!piped && (!Files.exists(path) || Files.isDirectory(path))) {
      throw new BadInputException(
          name + (Files.exists(path) ? " is a directory, not a file" : " does not exist"));
    }
    List<String> notes = new ArrayList<>();
    try (InputStream source = piped ? terminal.in() : Files.newInputStream(path);
        Progress progress =
            terminal.progress(
                "Reading", !piped && Files.isRegularFile(path) ? Files.size(path) : -1);
        TextInput input = new TextInput(counted(source, progress), settings.encoding())) {
      Summary summary = read(input, new Rows(settings, sink, notes::add));
      if (summary.rows() == 0) {
        notes.add("warning: it has no rows.");
      }
      return summary;
    } catch (BadInputException e) {
      throw new BadInputException(title + ": " + e.getMessage());
    } catch (IOException e) {
      throw unreadable(title, e);
    } catch (UncheckedIOException e) {
      throw unreadable(title, requireNonNull(e.getCause()));
    } finally {
      notes.forEach(note -> terminal.note(title + ": " + note));
    }
  }

  private static RuntimeException unreadable(String title, IOException cause) {
    return cause instanceof EOFException || cause instanceof ZipException
        ? new BadInputException(title + ": its gzip data is damaged or cut short")
        : new OgiveException("Cannot read " + title + ": " + Failures.reason(cause), cause);
  }

  private Summary read(TextInput input, Rows rows) throws IOException {
    String head = input.head().lines().skip(settings.skipLines()).collect(Collectors.joining("\n"));
    InputFormat format = settings.format();
    if (format == null) {
      format = settings.delimiter() != null ? InputFormat.CSV : InputFormat.detect(name, head);
    }
    Reader reader = input.reader(format != InputFormat.LDB, rows::note);
    if (format == InputFormat.CSV || format == InputFormat.TSV) {
      new DelimitedFile(rows, head, format == InputFormat.TSV ? '\t' : ',').read(reader);
      return new Summary(format, rows.count());
    }
    if (format != InputFormat.JSONL
        && (settings.keyColumn() != null || settings.valueColumn() != null)) {
      throw new BadInputException(
          "it reads as "
              + format.title()
              + ", which has no columns. Name its format with --format");
    }
    boolean keysOnly = format == InputFormat.LINES;
    Lines lines = new Lines(reader, keysOnly ? 2 * Limits.MAX_KEY_BYTES + 2 : Rows.MAX_ROW_CHARS);
    int skipped =
        settings.skipLines() + (keysOnly && Boolean.TRUE.equals(settings.header()) ? 1 : 0);
    while (lines.number() < skipped) {
      if (lines.next() == null) {
        break;
      }
    }
    switch (format) {
      case LDB -> new DumpFile(rows, head).read(lines);
      case JSONL -> new JsonLinesFile(rows).read(lines);
      default -> readKeys(lines, rows);
    }
    return new Summary(format, rows.count());
  }

  private static void readKeys(Lines lines, Rows rows) throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!DataType.trim(line).isEmpty()) {
        rows.add(lines.number(), rows.bareKey(lines.number(), line), null);
      }
    }
  }

  /** Reads keys only, and keeps an even sample of them that fits in a small heap. */
  public List<byte[]> sampleKeys() {
    InputKeySample sample = new InputKeySample();
    read((key, value) -> sample.add(key));
    return sample.keys();
  }

  private static InputStream counted(InputStream source, Progress progress) {
    return new FilterInputStream(source) {
      private long bytes;

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int read = super.read(into, offset, length);
        bytes += Math.max(0, read);
        progress.stepTo(bytes);
        return read;
      }

      /** A named pipe cannot answer this. */
      @Override
      public int available() {
        return 0;
      }
    };
  }
}
