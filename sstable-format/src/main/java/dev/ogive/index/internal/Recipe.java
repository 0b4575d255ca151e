package dev.ogive.index.internal;

import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.model.family.Family;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * One configuration of an index, spelled as in {@code spline(64) linear*5000 hybrid=128 binary}.
 *
 * @param hybridThreshold the error past which a leaf gives way to a B-tree, or {@link #NO_HYBRID}
 */
public record Recipe(List<Stage> stages, int hybridThreshold, Search search) {
  public static final int NO_HYBRID = Integer.MAX_VALUE;
  static final int MAX_MODELS = 1 << 24;

  /** The models side by side at one depth. */
  public record Stage(Family family, int models) {
    @Override
    public String toString() {
      return family + (models == 1 ? "" : "*" + models);
    }
  }

  /** A root over linear leaves. */
  public static Recipe twoStages(Family root, long leaves, Search search) {
    int models = (int) Math.max(1, Math.min(leaves, MAX_MODELS));
    return new Recipe(
        List.of(new Stage(root, 1), new Stage(Family.LINEAR, models)), NO_HYBRID, search);
  }

  /** A quarter of the B-tree's size. */
  public static Recipe forLongs(int keys) {
    int leaves = keys / 1024;
    Family root = new Family(Family.Kind.HISTOGRAM, 0, Math.max(2, Math.min(leaves, 4096)));
    return twoStages(root, leaves, Search.SCAN);
  }

  public static Recipe forStrings(int keys) {
    return twoStages(new Family(Family.Kind.HISTOGRAM, 0, 64), keys / 256, Search.BINARY);
  }

  /** The heap that a recipe's text holds. */
  public static long textBytes(String text) {
    return HeapSize.ofObject(10) + HeapSize.ofArray(text.length(), 1);
  }

  public static Recipe parse(String text) {
    List<Stage> stages = new ArrayList<>();
    int threshold = NO_HYBRID;
    Search search = Search.BINARY;
    for (String word : text.strip().split("\\s+", -1)) {
      if (word.matches("binary|quaternary|exponential|scan")) {
        search = Search.valueOf(word.toUpperCase(Locale.ROOT));
      } else if (word.startsWith("hybrid=")) {
        threshold = count(word, word.indexOf('='));
      } else {
        int star = word.indexOf('*');
        Family family = Family.parse(star < 0 ? word : word.substring(0, star));
        stages.add(new Stage(family, star < 0 ? 1 : count(word, star)));
      }
    }
    if (stages.isEmpty() || stages.get(0).models != 1) {
      throw new IllegalArgumentException(
          "A recipe starts with one root model, as in 'spline(64) linear*5000': '" + text + "'");
    }
    return new Recipe(List.copyOf(stages), threshold, search);
  }

  private static int count(String word, int sign) {
    String digits = word.substring(sign + 1);
    if (!digits.matches("[1-9][0-9]{0,8}") || Integer.parseInt(digits) > MAX_MODELS) {
      throw new IllegalArgumentException("'" + word + "' needs a number from 1 to " + MAX_MODELS);
    }
    return Integer.parseInt(digits);
  }

  public Recipe withSearch(Search other) {
    return new Recipe(stages, hybridThreshold, other);
  }

  public Recipe withHybrid(int threshold) {
    return new Recipe(stages, threshold, search);
  }

  Family root() {
    return stages.get(0).family;
  }

  int leaves() {
    return stages.get(stages.size() - 1).models;
  }

  @Override
  public String toString() {
    return stages.stream().map(Stage::toString).collect(Collectors.joining(" "))
        + (hybridThreshold == NO_HYBRID ? "" : " hybrid=" + hybridThreshold)
        + " "
        + search.name().toLowerCase(Locale.ROOT);
  }
}
