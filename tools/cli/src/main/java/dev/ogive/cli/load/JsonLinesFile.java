package dev.ogive.cli.load;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.text.DataType;
import dev.ogive.cli.text.Escapes;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** Reads one JSON object a line. A string gives its text, and any other value its JSON. */
final class JsonLinesFile {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          // Python writes NaN and Infinity.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Rows.MAX_ROW_CHARS).build())
          .build();

  private final Rows rows;
  private final String keyField;
  private final String valueField;
  private boolean wholeLines;

  /** A field's content; the token tells a string from the JSON of something else. */
  private record Field(JsonToken token, String text) {}

  JsonLinesFile(Rows rows) {
    this.rows = rows;
    keyField = Objects.requireNonNullElse(rows.settings().keyColumn(), "key");
    valueField = Objects.requireNonNullElse(rows.settings().valueColumn(), "value");
  }

  void read(Lines lines) throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!DataType.trim(line).isEmpty()) {
        add(lines.number(), line.strip());
      }
    }
  }

  private void add(long number, String line) throws IOException {
    Map<String, Field> fields = parse(number, line);
    Field key = require(number, fields, keyField, "--key-field");
    if (key.token() != JsonToken.VALUE_STRING && !key.token().isNumeric()) {
      throw new BadInputException(
          number,
          "the key "
              + Escapes.quote(key.text())
              + " is neither a string nor a number. Correct it,"
              + " or choose another field with --key-field");
    }
    if (rows.settings().noValue()) {
      rows.add(number, key.text(), null);
      return;
    }
    if (rows.count() == 0
        && rows.settings().valueColumn() == null
        && !fields.containsKey(valueField)) {
      wholeLines = true;
      rows.note("there is no field 'value', so each line is its own value; see --value-field.");
    }
    String value = wholeLines ? line : require(number, fields, valueField, "--value-field").text();
    rows.add(number, key.text(), value);
  }

  private static Field require(long number, Map<String, Field> fields, String name, String flag) {
    Field field = fields.get(name);
    if (field == null) {
      throw new BadInputException(
          number,
          "there is no field "
              + Escapes.quote(name)
              + " among "
              + fields.keySet().stream().limit(20).map(Escapes::quote).toList()
              + ". Choose one with "
              + flag);
    }
    return field;
  }

  private static Map<String, Field> parse(long number, String line) throws IOException {
    Map<String, Field> fields = new LinkedHashMap<>();
    try (JsonParser parser = JSON.createParser(line)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw notAnObject(number, "it starts with something else");
      }
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String name = parser.currentName();
        JsonToken token = parser.nextToken();
        String text = parser.getText();
        if (token.isStructStart()) {
          int start = (int) parser.currentTokenLocation().getCharOffset();
          text =
              line.substring(start, (int) parser.skipChildren().currentLocation().getCharOffset());
        }
        fields.put(name, new Field(token, text));
      }
      if (parser.nextToken() != null) {
        throw notAnObject(number, "more follows the object");
      }
    } catch (JsonProcessingException e) {
      throw notAnObject(number, e.getOriginalMessage().replaceFirst("(?s)(: | \\(start).*", ""));
    }
    return fields;
  }

  private static BadInputException notAnObject(long line, String cause) {
    return new BadInputException(
        line,
        "it is not one JSON object ("
            + cause
            + "). JSON Lines has one a line, as `jq -c` writes; for another format, use --format");
  }
}
