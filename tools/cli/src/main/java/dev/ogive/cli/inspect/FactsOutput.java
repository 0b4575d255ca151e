package dev.ogive.cli.inspect;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Columns;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;

/** Prints {@link Facts} as text or as JSON. */
public final class FactsOutput {
  private FactsOutput() {}

  public static void printText(Facts facts, Terminal terminal) {
    printText(facts, "", terminal);
  }

  private static void printText(Facts facts, String indent, Terminal terminal) {
    List<List<String>> pairs =
        facts.shown().stream()
            .filter(
                fact -> !(fact.value() instanceof Facts || fact.value() instanceof Facts.Listing))
            .map(fact -> List.of(String.valueOf(fact.label()), fact.text()))
            .toList();
    Columns.align(pairs, false).forEach(line -> terminal.println(indent + line));
    for (Facts.Fact fact : facts.shown()) {
      if (fact.value() instanceof Facts group) {
        terminal.println("\n" + indent + fact.label());
        printText(group, indent + "  ", terminal);
      } else if (fact.value() instanceof Facts.Listing listing) {
        terminal.println("\n" + indent + fact.label());
        Columns.align(listing.cells(), true)
            .forEach(line -> terminal.println(indent + "  " + line));
      }
    }
  }

  /** Writes ASCII only, which is safe on a screen too. */
  public static void printJson(Facts facts, Terminal terminal) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      write(facts, json.useDefaultPrettyPrinter().setHighestNonEscapedChar(126));
    }
    terminal.println(text.toString().replace("\r", ""));
  }

  private static void write(Object value, JsonGenerator json) throws IOException {
    if (value instanceof Facts facts) {
      json.writeStartObject();
      for (Facts.Fact fact : facts.all()) {
        json.writeFieldName(fact.name());
        write(fact.value(), json);
      }
      json.writeEndObject();
    } else if (value instanceof Facts.Listing listing) {
      json.writeStartArray();
      for (Facts row : listing.rows()) {
        write(row, json);
      }
      json.writeEndArray();
    } else if (value instanceof Double number) {
      json.writeNumber(Math.round(number * 1e6) / 1e6);
    } else {
      json.writeObject(value);
    }
  }
}
