package dev.ogive.internal.manifest;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The name of a numbered file in a store. An ingested table cannot say inside which family and
 * sequence it has, so its name does; for other files both are 0.
 */
public record StoreFile(Kind kind, long number, int familyId, long sequenceBase) {
  private static final Pattern NAME =
      Pattern.compile("([0-9]{6,17})(?:-f([0-9]{1,10})-s([0-9]{1,17}))?\\.(sst|log|tmp)");

  /** What a file holds. */
  public enum Kind {
    TABLE("sst"),
    LOG("log"),
    /** A table on its way to being ingested. */
    STAGED("tmp");

    private final String extension;

    Kind(String extension) {
      this.extension = extension;
    }
  }

  public static StoreFile of(Kind kind, long number) {
    return new StoreFile(kind, number, 0, 0);
  }

  public static StoreFile table(long number, int familyId, long sequenceBase) {
    return new StoreFile(Kind.TABLE, number, sequenceBase == 0 ? 0 : familyId, sequenceBase);
  }

  /** Returns null for a name that a store would not give. */
  public static @Nullable StoreFile parse(String name) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      return null;
    }
    long number = Long.parseLong(parts.group(1));
    StoreFile file =
        switch (parts.group(4)) {
          case "log" -> of(Kind.LOG, number);
          case "tmp" -> of(Kind.STAGED, number);
          default ->
              parts.group(2) == null
                  ? of(Kind.TABLE, number)
                  : table(
                      number, (int) Long.parseLong(parts.group(2)), Long.parseLong(parts.group(3)));
        };
    return file.name().equals(name) ? file : null;
  }

  public String name() {
    String digits = Long.toString(number);
    String origin = sequenceBase == 0 ? "" : "-f" + familyId + "-s" + sequenceBase;
    return "0".repeat(Math.max(0, 6 - digits.length())) + digits + origin + "." + kind.extension;
  }
}
