package dev.ogive.cli.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** Shows any bytes as text that cannot steer a terminal or hide in a page. */
public final class Escapes {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final int SHOWN_BYTES = 64;

  private Escapes() {}

  /** Whether the bytes are UTF-8 with nothing that {@link #escape} would write as a number. */
  public static boolean isPlain(byte[] bytes) {
    int at = 0;
    while (at < bytes.length) {
      int length = visibleLength(bytes, at);
      if (length == 0) {
        return false;
      }
      at += length;
    }
    return true;
  }

  /** Writes a backslash twice, and invisible characters and stray bytes as {@code \xNN}. */
  public static String escape(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    int at = 0;
    while (at < bytes.length) {
      int length = visibleLength(bytes, at);
      if (length == 0) {
        text.append("\\x").append(HEX.toHexDigits(bytes[at]));
      } else {
        text.append(bytes[at] == '\\' ? "\\\\" : new String(bytes, at, length, UTF_8));
      }
      at += Math.max(1, length);
    }
    return text.toString();
  }

  /** Undoes {@link #escape}. */
  public static byte[] unescape(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    int length = 0;
    int at = 0;
    while (at < bytes.length) {
      if (bytes[at] != '\\') {
        bytes[length++] = bytes[at++];
      } else if (at + 1 < bytes.length && bytes[at + 1] == '\\') {
        bytes[length++] = '\\';
        at += 2;
      } else if (at + 3 < bytes.length && bytes[at + 1] == 'x') {
        bytes[length++] = (byte) HexFormat.fromHexDigits(new String(bytes, at + 2, 2, ISO_8859_1));
        at += 4;
      } else {
        throw new IllegalArgumentException("a backslash must start \\\\ or \\xNN");
      }
    }
    return Arrays.copyOf(bytes, length);
  }

  /** Escapes the invisible characters of a message, other than its line breaks. */
  public static String message(String text) {
    StringBuilder safe = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              String one = Character.toString(c);
              safe.append(c == '\n' || isVisible(c) ? one : escape(one.getBytes(UTF_8)));
            });
    return safe.toString();
  }

  /** Quotes the start of some input for a message. */
  public static String quote(String text) {
    return "'" + shorten(text.getBytes(UTF_8)) + "'";
  }

  /**
   * Shows a key as quoted text if it reads as text, or else in hex; eight bytes as a number too.
   */
  public static String show(byte[] key) {
    if (readsAsText(key)) {
      return "\"" + shorten(key) + "\"";
    }
    if (key.length == Long.BYTES) {
      return hex(key) + " (" + Long.toUnsignedString(ByteBuffer.wrap(key).getLong()) + ")";
    }
    int shown = SHOWN_BYTES / 2;
    return key.length <= shown ? hex(key) : hex(Arrays.copyOf(key, shown)) + "...";
  }

  public static boolean readsAsText(byte[] key) {
    int stray = 0;
    int at = 0;
    while (at < key.length) {
      int length = visibleLength(key, at);
      stray += length == 0 ? 1 : 0;
      at += Math.max(1, length);
    }
    return stray == 0 || (key.length != Long.BYTES && 4 * stray <= key.length);
  }

  public static String hex(byte[] bytes) {
    return "0x" + HEX.formatHex(bytes);
  }

  private static String shorten(byte[] bytes) {
    return bytes.length <= SHOWN_BYTES
        ? escape(bytes)
        : escape(Arrays.copyOf(bytes, SHOWN_BYTES)) + "...";
  }

  /** The length of the visible character that starts here, or 0 if none does. */
  private static int visibleLength(byte[] bytes, int at) {
    int lead = bytes[at] & 0xFF;
    if (lead < 0x80) {
      return lead >= ' ' && lead != 0x7F ? 1 : 0;
    }
    int length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (at + length > bytes.length) {
      return 0;
    }
    int c = new String(bytes, at, length, UTF_8).codePointAt(0);
    return c != 0xFFFD && isVisible(c) ? length : 0;
  }

  private static boolean isVisible(int c) {
    if (c == 0x200C || c == 0x200D) {
      return true; // Persian and emoji are spelled with these joiners.
    }
    return switch (Character.getType(c)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          false;
      default -> true;
    };
  }
}
