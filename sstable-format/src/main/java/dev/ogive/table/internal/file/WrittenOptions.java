package dev.ogive.table.internal.file;

import dev.ogive.table.FilterLearning;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.TableOptions;
import java.util.Map;
import java.util.TreeMap;

/**
 * Keeps in a table's named properties the options that have no field there, so that a tool can
 * write more tables like it. Defaults are left out. No read depends on them.
 */
public final class WrittenOptions {
  private static final String POINT_INDEX = "ogive.pointIndex";
  private static final String RATE = "ogive.filter.falsePositiveRate";
  private static final String CEILING = "ogive.filter.rateCeiling";
  private static final String COMPACT = "ogive.filter.compact";
  private static final String LEARNING = "ogive.filter.learning";

  private WrittenOptions() {}

  public static Map<String, String> asProperties(TableOptions options) {
    Map<String, String> properties = new TreeMap<>(all(options));
    all(TableOptions.defaults()).forEach(properties::remove);
    return properties;
  }

  private static Map<String, String> all(TableOptions options) {
    FilterOptions filter = options.filter();
    // Unlike their decimal digits, the hexadecimal ones of a double are the same on every JDK.
    return Map.of(
        POINT_INDEX, Boolean.toString(options.pointIndex()),
        RATE, Double.toHexString(filter.falsePositiveRate()),
        CEILING, Double.toHexString(filter.rateCeiling()),
        COMPACT, Boolean.toString(filter.compact()),
        LEARNING, filter.learning().name());
  }

  /** The options that a table was written with, as far as this release knows them. */
  public static TableOptions of(TableProperties table) {
    TableOptions.Builder options =
        TableOptions.builder().compression(table.compression()).index(table.index());
    FilterOptions.Builder filter = FilterOptions.builder();
    setIfValid(() -> options.pageBytes(table.pageBytes()));
    table.extra().forEach((name, value) -> setIfValid(() -> set(name, value, options, filter)));
    return options.filter(filter.build()).build();
  }

  private static void set(
      String name, String value, TableOptions.Builder options, FilterOptions.Builder filter) {
    switch (name) {
      case POINT_INDEX -> options.pointIndex(Boolean.parseBoolean(value));
      case RATE -> filter.falsePositiveRate(Double.parseDouble(value));
      case CEILING -> filter.rateCeiling(Double.parseDouble(value));
      case COMPACT -> filter.compact(Boolean.parseBoolean(value));
      case LEARNING -> filter.learning(FilterLearning.valueOf(value));
      default -> {}
    }
  }

  private static void setIfValid(Runnable setter) {
    try {
      setter.run();
    } catch (IllegalArgumentException fromALaterRelease) {
      // The default stands in for it.
    }
  }
}
