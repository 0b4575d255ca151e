package dev.ogive.index.internal;

import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.model.family.ModelFamily;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * One configuration of an index, spelled as in {@code spline(64) linear*5000 hybrid=128 binary}.
 *
 * @param hybridThreshold the error past which a leaf gives way to a B-tree, or {@link #NO_HYBRID}
 * @param shifts the one-byte leaves under a lone histogram, or 0
 */
public record Recipe(List<Stage> stages, int hybridThreshold, int shifts, Search search) {
  public static final int NO_HYBRID = Integer.MAX_VALUE;
  static final int MAX_MODELS = 1 << 24;

  /** The models side by side at one depth. */
  public record Stage(ModelFamily family, int models) {
    @Override
    public String toString() {
      return family + (models == 1 ? "" : "*" + models);
    }
  }

  /** A root over linear leaves. */
  public static Recipe twoStages(ModelFamily root, long leaves, Search search) {
    int models = (int) Math.max(1, Math.min(leaves, MAX_MODELS));
    return new Recipe(
        List.of(new Stage(root, 1), new Stage(ModelFamily.LINEAR, models)), NO_HYBRID, 0, search);
  }

  /** A {@link ShiftedHistogram} of less than {@code bytes}, not counting object headers. */
  static Recipe shifted(long bytes) {
    int cells = (int) Math.max(2, Math.min(bytes / 32, ModelFamily.MAX_KNOTS));
    int shifts = (int) Math.max(1, Math.min(bytes - (long) Integer.BYTES * cells, MAX_MODELS));
    Stage root = new Stage(new ModelFamily(ModelFamily.Kind.HISTOGRAM, 0, cells), 1);
    return new Recipe(List.of(root), NO_HYBRID, shifts, Search.WINDOW);
  }

  /** A quarter of the B-tree's size. */
  public static Recipe forLongs(int keys) {
    return shifted(keys / 64);
  }

  public static Recipe forStrings(int keys) {
    return twoStages(new ModelFamily(ModelFamily.Kind.HISTOGRAM, 0, 64), keys / 256, Search.BINARY);
  }

  /** The heap that a recipe's text holds. */
  public static long textBytes(String text) {
    return HeapSize.ofObject(10) + HeapSize.ofArray(text.length(), 1);
  }

  public static Recipe parse(String text) {
    List<Stage> stages = new ArrayList<>();
    int threshold = NO_HYBRID;
    int shifts = 0;
    Search search = Search.BINARY;
    for (String word : text.strip().split("\\s+", -1)) {
      if (word.matches("binary|quaternary|exponential|scan|window")) {
        search = Search.valueOf(word.toUpperCase(Locale.ROOT));
      } else if (word.startsWith("hybrid=")) {
        threshold = count(word, word.indexOf('='));
      } else if (word.startsWith("shifts=")) {
        shifts = count(word, word.indexOf('='));
      } else {
        int star = word.indexOf('*');
        ModelFamily family = ModelFamily.parse(star < 0 ? word : word.substring(0, star));
        stages.add(new Stage(family, star < 0 ? 1 : count(word, star)));
      }
    }
    if (stages.isEmpty() || stages.get(0).models != 1) {
      throw new IllegalArgumentException(
          "A recipe starts with one root model, as in 'spline(64) linear*5000': '" + text + "'");
    }
    boolean loneHistogram =
        stages.size() == 1 && stages.get(0).family.kind() == ModelFamily.Kind.HISTOGRAM;
    if (shifts > 0 && (!loneHistogram || threshold != NO_HYBRID)) {
      throw new IllegalArgumentException(
          "Shifts go with one histogram and a search, as in 'histogram(64) shifts=5000 window': '"
              + text
              + "'");
    }
    return new Recipe(List.copyOf(stages), threshold, shifts, search);
  }

  private static int count(String word, int sign) {
    String digits = word.substring(sign + 1);
    if (!digits.matches("[1-9][0-9]{0,8}") || Integer.parseInt(digits) > MAX_MODELS) {
      throw new IllegalArgumentException("'" + word + "' needs a number from 1 to " + MAX_MODELS);
    }
    return Integer.parseInt(digits);
  }

  public Recipe withSearch(Search other) {
    return new Recipe(stages, hybridThreshold, shifts, other);
  }

  public Recipe withHybrid(int threshold) {
    return new Recipe(stages, threshold, shifts, search);
  }

  ModelFamily root() {
    return stages.get(0).family;
  }

  int leaves() {
    return stages.get(stages.size() - 1).models;
  }

  @Override
  public String toString() {
    return stages.stream().map(Stage::toString).collect(Collectors.joining(" "))
        + (hybridThreshold == NO_HYBRID ? "" : " hybrid=" + hybridThreshold)
        + (shifts == 0 ? "" : " shifts=" + shifts)
        + " "
        + search.name().toLowerCase(Locale.ROOT);
  }
}
