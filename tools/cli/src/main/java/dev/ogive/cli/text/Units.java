package dev.ogive.cli.text;

import java.util.List;
import java.util.Locale;

/** Numbers as people read them, the same in every locale. */
public final class Units {
  private static final List<String> PREFIXES = List.of("KiB", "MiB", "GiB", "TiB");

  private Units() {}

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Takes a noun in the singular. */
  public static String count(long count, String noun) {
    String plural = noun.matches(".*[^e]y") ? noun.replaceAll("y$", "ies") : noun + "s";
    return count(count) + " " + (count == 1 ? noun : plural);
  }

  public static String bytes(long bytes) {
    if (Math.abs(bytes) < 1024) {
      return bytes + " B";
    }
    double scaled = bytes / 1024.0;
    int prefix = 0;
    while (Math.abs(scaled) >= 1024 && prefix < PREFIXES.size() - 1) {
      scaled /= 1024;
      prefix++;
    }
    return decimal(scaled, 1) + " " + PREFIXES.get(prefix);
  }

  public static String decimal(double number, int places) {
    return String.format(Locale.ROOT, "%." + places + "f", number);
  }

  public static String percent(double share) {
    return decimal(100 * share, share > 0 && share < 0.1 ? 2 : 1) + "%";
  }

  public static double ratio(long part, long whole) {
    return ratio((double) part, whole);
  }

  public static double ratio(double part, long whole) {
    return ratio(part, (double) whole);
  }

  /** A quotient that is 0 where there is nothing to divide by. */
  public static double ratio(double part, double whole) {
    return whole == 0 ? 0 : part / whole;
  }
}
