package dev.ogive.cli.report;

import dev.ogive.cli.text.Escapes;
import dev.ogive.cli.text.Units;
import java.util.Arrays;
import java.util.Locale;

/** Puts text into markup. */
final class Html {
  private Html() {}

  static String escape(String text) {
    return Escapes.message(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** Fills each {@code %s} with escaped text, or with a coordinate for a {@code Double}. */
  static String fill(String template, Object... values) {
    Object[] safe =
        Arrays.stream(values)
            .map(
                it ->
                    it instanceof Double number ? Units.decimal(number, 1) : escape(it.toString()))
            .toArray();
    return String.format(Locale.ROOT, template, safe);
  }
}
