package dev.ogive.cli.load;

import dev.ogive.cli.text.DataType;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What the user said about an input file. Null stands for "work it out".
 *
 * @param keyColumn a column's name or number from 1, or a JSON field
 */
public record InputSettings(
    @Nullable InputFormat format,
    @Nullable Charset encoding,
    @Nullable DataType keyType,
    @Nullable DataType valueType,
    @Nullable Character delimiter,
    @Nullable Boolean header,
    @Nullable Boolean trim,
    boolean quotes,
    int skipLines,
    @Nullable String keyColumn,
    @Nullable String valueColumn,
    boolean noValue) {

  /** For a file of one key a line. */
  public static InputSettings ofKeys(@Nullable DataType keyType, @Nullable Charset encoding) {
    return new InputSettings(
        InputFormat.LINES, encoding, keyType, null, null, null, false, true, 0, null, null, true);
  }
}
