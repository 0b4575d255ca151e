package dev.ogive.table.internal.file;

/** An entry of the section directory. A reader may skip a type it does not know, if optional. */
public record Section(int type, boolean required, long offset, int length, int checksum) {
  public static final int MODEL = 1;
  public static final int TRANSLATION_TABLE = 2;
  public static final int FILTER = 3;
  public static final int RANGE_TOMBSTONES = 4;
  public static final int PROPERTIES = 5;
  public static final int POINT_INDEX = 7;

  boolean isKnown() {
    return (type >= MODEL && type <= PROPERTIES) || type == POINT_INDEX;
  }

  public String name() {
    return nameOf(type);
  }

  static String nameOf(int type) {
    return switch (type) {
      case MODEL -> "model";
      case TRANSLATION_TABLE -> "translation table";
      case FILTER -> "filter";
      case RANGE_TOMBSTONES -> "range tombstones";
      case PROPERTIES -> "properties";
      case POINT_INDEX -> "point index";
      default -> "section type " + type;
    };
  }
}
