package dev.ogive.cli.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** How a key or a value is spelled. Integers take eight bytes that sort in numeric order. */
public enum DataType {
  TEXT,
  HEX,
  /** Big-endian. */
  U64,
  /** Big-endian with the sign bit flipped. */
  I64;

  /** Throws {@link IllegalArgumentException} with a cause that starts with the quoted text. */
  public byte[] parse(String text) {
    try {
      return switch (this) {
        case TEXT -> utf8(text);
        case HEX -> hex(trim(text));
        case U64 -> bigEndian(Long.parseUnsignedLong(digits(text)));
        case I64 -> bigEndian(Long.parseLong(digits(text)) ^ Long.MIN_VALUE);
      };
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(Escapes.quote(text) + " is not " + expected(), e);
    }
  }

  private String expected() {
    return switch (this) {
      case TEXT -> "valid Unicode";
      case HEX -> "an even number of hex digits";
      case U64 -> "an integer from 0 to 18446744073709551615 in plain digits";
      case I64 -> "an integer from -9223372036854775808 to 9223372036854775807 in plain digits";
    };
  }

  /** Spells bytes of any type but {@link #TEXT}. What is no integer is shown in hex. */
  public String format(byte[] bytes) {
    if (this == HEX || bytes.length != Long.BYTES) {
      return Escapes.hex(bytes);
    }
    long number = ByteBuffer.wrap(bytes).getLong();
    return this == U64 ? Long.toUnsignedString(number) : Long.toString(number ^ Long.MIN_VALUE);
  }

  /** Strips white space, the no-break kinds included. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (to > from && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isSpace(char c) {
    return c == ' ' || c == '\t' || (c >= 0xA0 && Character.isSpaceChar(c));
  }

  private static String digits(String text) {
    return trim(text).replace('−', '-');
  }

  private static byte[] utf8(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        if (!UTF_8.newEncoder().canEncode(text)) {
          throw new IllegalArgumentException();
        }
        break;
      }
    }
    return text.getBytes(UTF_8);
  }

  private static byte[] hex(String text) {
    boolean prefixed = text.regionMatches(true, 0, "0x", 0, 2);
    return HexFormat.of().parseHex(prefixed ? text.substring(2) : text);
  }

  private static byte[] bigEndian(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }
}
