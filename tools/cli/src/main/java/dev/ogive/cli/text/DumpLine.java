package dev.ogive.cli.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/**
 * One entry in ldb's dump format, {@code key ==> value}. ldb cannot write every entry as text and
 * read it back, so such an entry gets another arrow here, and escapes on both sides.
 */
public record DumpLine(String key, String value, boolean escaped) {
  public static final String TRAILER = "Keys in range: ";
  public static final String FAMILY_HEADING = "Column family: ";

  private static final String ARROW = " ==>";
  private static final String ESCAPED_ARROW = " ~=>";

  public static String format(byte[] key, DataType keyType, byte[] value, DataType valueType) {
    boolean escaped =
        (keyType == DataType.TEXT && (needsEscapes(key) || text(key).contains(ARROW)))
            || (valueType == DataType.TEXT && needsEscapes(value));
    return side(key, keyType, escaped)
        + (escaped ? ESCAPED_ARROW : ARROW)
        + " "
        + side(value, valueType, escaped);
  }

  private static boolean needsEscapes(byte[] bytes) {
    return !Escapes.isPlain(bytes) || (bytes.length > 1 && bytes[1] == 'x' && isHex(text(bytes)));
  }

  private static String side(byte[] bytes, DataType type, boolean escaped) {
    if (type != DataType.TEXT) {
      return type.format(bytes);
    }
    if (!escaped) {
      return text(bytes);
    }
    String text = Escapes.escape(bytes).replace("=>", "=\\x3E");
    return isHex(text) ? "\\x30" + text.substring(1) : text;
  }

  private static String text(byte[] bytes) {
    return new String(bytes, UTF_8);
  }

  /** Whether this is how ldb spells bytes in hex. */
  public static boolean isHex(String text) {
    return text.startsWith("0x")
        && text.length() % 2 == 0
        && text.chars().skip(2).allMatch(c -> (c >= '0' && c <= '9') || (c >= 'A' && c <= 'F'));
  }

  /** Returns null for a line without an arrow. */
  public static @Nullable DumpLine parse(String line) {
    int plain = find(line, ARROW);
    int at = plain >= 0 ? plain : find(line, ESCAPED_ARROW);
    if (at < 0) {
      return null;
    }
    int value = Math.min(line.length(), at + ARROW.length() + 1);
    return new DumpLine(line.substring(0, at), line.substring(value), plain < 0);
  }

  /** An editor may have stripped the space before an empty value. */
  private static int find(String line, String arrow) {
    int at = line.indexOf(arrow + " ");
    return at < 0 && line.endsWith(arrow) ? line.length() - arrow.length() : at;
  }
}
