package dev.ogive.cli.load;

import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.text.DataType;
import dev.ogive.cli.text.DumpLine;
import dev.ogive.cli.text.Escapes;
import dev.ogive.cli.text.Units;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what {@code ldb dump} and {@code ogive dump} print, and checks the count at the end. */
final class DumpFile {
  private final Rows rows;
  private final DataType keyType;
  private final DataType valueType;

  DumpFile(Rows rows, String head) {
    this.rows = rows;
    List<DumpLine> sample = head.lines().map(DumpLine::parse).filter(Objects::nonNull).toList();
    keyType = typeOf("key", rows.settings().keyType(), sample, DumpLine::key);
    valueType = typeOf("value", rows.settings().valueType(), sample, DumpLine::value);
  }

  private DataType typeOf(
      String side, @Nullable DataType given, List<DumpLine> sample, Function<DumpLine, String> of) {
    if (given != null) {
      return given;
    }
    // The sample may end in the middle of a long line, so hex with an odd length is accepted.
    if (sample.isEmpty()
        || !sample.stream()
            .map(of.andThen(DataType::trim))
            .allMatch(text -> DumpLine.isHex(text) || DumpLine.isHex(text + "0"))) {
      return DataType.TEXT;
    }
    rows.note(side + "s are read as hex; --" + side + "-type text would keep them as written.");
    return DataType.HEX;
  }

  void read(Lines lines) throws IOException {
    long counted = 0;
    for (String line = lines.next(); line != null; line = lines.next()) {
      DumpLine entry = DumpLine.parse(line);
      if (entry != null) {
        long number = lines.number();
        rows.add(
            number,
            decode(number, "key", keyType, entry.key(), entry.escaped()),
            decode(number, "value", valueType, entry.value(), entry.escaped()));
      } else if (line.strip().startsWith(DumpLine.TRAILER)) {
        checkCount(lines.number(), line.strip(), rows.count() - counted);
        counted = rows.count();
      } else if (line.startsWith(DumpLine.FAMILY_HEADING)) {
        throw new BadInputException(
            lines.number(),
            "this is a dump of all column families. Dump and load one at a time, with"
                + " --column_family");
      } else if (!line.isBlank() && !line.startsWith("Created bg thread 0x")) {
        throw new BadInputException(
            lines.number(),
            Escapes.quote(line)
                + " has no ' ==> '. If the data has line breaks, dump it with --hex; to pass over"
                + " a title, use --skip-lines");
      }
    }
    if (counted < rows.count()) {
      rows.note("warning: it does not end with 'Keys in range', so the dump may be cut short.");
    }
  }

  private static void checkCount(long line, String trailer, long found) {
    if (!trailer.equals(DumpLine.TRAILER + found)) {
      throw new BadInputException(
          line,
          "it says "
              + Escapes.quote(trailer)
              + ", but follows "
              + Units.count(found, "entry")
              + ". If the dump was edited on purpose, remove this line");
    }
  }

  private byte[] decode(long line, String side, DataType type, String text, boolean escaped) {
    if (!escaped || type != DataType.TEXT) {
      boolean trim = Boolean.TRUE.equals(rows.settings().trim());
      return Rows.parse(line, side, type, trim ? DataType.trim(text) : text);
    }
    try {
      return Escapes.unescape(text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(line, "in the " + side + ", " + e.getMessage());
    }
  }
}
