package dev.ogive.cli.load;

import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.text.DataType;
import dev.ogive.cli.text.Escapes;
import dev.ogive.table.internal.entry.Limits;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the text of each row into an entry, whatever the format, and says what is wrong with it.
 */
final class Rows {
  /** Room for the largest entry in hex. */
  static final int MAX_ROW_CHARS = 2 * (Limits.MAX_KEY_BYTES + Limits.MAX_VALUE_BYTES) + 1024;

  private static final byte[] NO_VALUE = {};

  private final InputSettings settings;
  private final BiConsumer<byte[], byte[]> sink;
  private final Consumer<String> notes;
  private long count;

  Rows(InputSettings settings, BiConsumer<byte[], byte[]> sink, Consumer<String> notes) {
    this.settings = settings;
    this.sink = sink;
    this.notes = notes;
  }

  InputSettings settings() {
    return settings;
  }

  long count() {
    return count;
  }

  void note(String text) {
    notes.accept(text);
  }

  DataType keyType() {
    return settings.keyType() == null ? DataType.TEXT : settings.keyType();
  }

  /** Decides what becomes of the spaces around an unquoted key. */
  String bareKey(long line, String key) {
    String trimmed = DataType.trim(key);
    if (settings.trim() != null) {
      return settings.trim() ? trimmed : key;
    }
    if (trimmed.length() != key.length() && keyType() == DataType.TEXT) {
      throw new BadInputException(
          line,
          "the key "
              + Escapes.quote(key)
              + " starts or ends with a space. Drop such spaces with --trim, or keep them with"
              + " --no-trim");
    }
    return key;
  }

  void add(long line, String key, @Nullable String value) {
    DataType valueType = settings.valueType() == null ? DataType.TEXT : settings.valueType();
    add(
        line,
        parse(line, "key", keyType(), key),
        value == null || settings.noValue() ? NO_VALUE : parse(line, "value", valueType, value));
  }

  void add(long line, byte[] key, byte[] value) {
    try {
      Limits.checkKey(key.length);
      Limits.checkValue(value.length);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(line, String.valueOf(e.getMessage()));
    }
    count++;
    sink.accept(key, settings.noValue() ? NO_VALUE : value);
  }

  /** {@code side} is "key" or "value". */
  static byte[] parse(long line, String side, DataType type, String text) {
    try {
      return type.parse(text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          line,
          "the " + side + " " + e.getMessage() + ". Correct it, or change --" + side + "-type");
    }
  }
}
