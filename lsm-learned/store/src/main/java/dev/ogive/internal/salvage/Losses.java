package dev.ogive.internal.salvage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a salvage could not copy, and what it cannot vouch for. */
public final class Losses {
  private final List<String> lost = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Function<byte[], String> showKey;

  /** {@code showKey} should spell a key in full: the user needs it to restore the data. */
  public Losses(Function<byte[], String> showKey) {
    this.showKey = showKey;
  }

  /** The keys strictly between two survivors. Null is an open end. */
  public void between(Path file, byte @Nullable [] after, byte @Nullable [] before) {
    between(file, "", after, before);
  }

  public void between(Path file, String place, byte @Nullable [] after, byte @Nullable [] before) {
    String from = after == null ? "from its start" : "after " + show(after);
    String to = before == null ? "to its end" : "and before " + show(before);
    lost(file, place + "the keys " + from + " " + to);
  }

  String show(byte[] key) {
    return showKey.apply(key);
  }

  public void lost(Path file, String what) {
    lost.add(file.getFileName() + ": " + what);
  }

  public void warn(String warning) {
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
