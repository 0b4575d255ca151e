package dev.ogive.table.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.FileReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Limits how many mappings the {@link MappedFile}s of this process hold at once. Linux allows a
 * process about 65,000 of every kind, and the JVM dies if it cannot get one for itself.
 */
public final class MappingBudget {
  private static final int USUAL_SYSTEM_LIMIT = 65_530;

  private static final AtomicInteger HELD = new AtomicInteger();
  private static volatile int limit = freeInProcess() / 2;

  private MappingBudget() {}

  /** Takes this many mappings from the budget, or returns false and takes none. */
  static boolean tryTake(int mappings) {
    if (HELD.addAndGet(mappings) <= limit) {
      return true;
    }
    giveBack(mappings);
    return false;
  }

  static void giveBack(int mappings) {
    HELD.addAndGet(-mappings);
  }

  public static boolean isSpent() {
    return HELD.get() >= limit;
  }

  public static int held() {
    return HELD.get();
  }

  /** For tests. Files that are mapped stay so. Returns the limit that this one replaces. */
  public static int setLimit(int mappings) {
    int replaced = limit;
    limit = mappings;
    return replaced;
  }

  private static int freeInProcess() {
    try {
      int allowed = Integer.parseInt(String.join("", lines("/proc/sys/vm/max_map_count")).trim());
      return allowed - lines("/proc/self/maps").size();
    } catch (IOException | UncheckedIOException | NumberFormatException | SecurityException e) {
      return USUAL_SYSTEM_LIMIT; // This is not Linux, or it does not say.
    }
  }

  private static List<String> lines(String file) throws IOException {
    try (BufferedReader reader = new BufferedReader(new FileReader(file, ISO_8859_1))) {
      return reader.lines().toList();
    }
  }
}
