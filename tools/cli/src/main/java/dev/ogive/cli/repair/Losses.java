package dev.ogive.cli.repair;

import dev.ogive.cli.text.Escapes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a salvage could not copy, and what it cannot vouch for. */
public final class Losses {
  private final List<String> lost = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** The keys strictly between two survivors. Null is an open end. */
  void between(Path file, byte @Nullable [] after, byte @Nullable [] before) {
    between(file, "", after, before);
  }

  void between(Path file, String place, byte @Nullable [] after, byte @Nullable [] before) {
    String from = after == null ? "from its start" : "after " + whole(after);
    String to = before == null ? "to its end" : "and before " + whole(before);
    lost(file, place + "the keys " + from + " " + to);
  }

  /** Spells a key in full, because the user needs it to restore the data from elsewhere. */
  static String whole(byte[] key) {
    return Escapes.readsAsText(key) ? "\"" + Escapes.escape(key) + "\"" : Escapes.hex(key);
  }

  void lost(Path file, String what) {
    lost.add(file.getFileName() + ": " + what);
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  /** By file, and within a file in key order. */
  public List<String> lost() {
    return lost.stream()
        .sorted(Comparator.comparing(it -> it.substring(0, it.indexOf(':'))))
        .toList();
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
