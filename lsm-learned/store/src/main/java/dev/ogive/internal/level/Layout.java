package dev.ogive.internal.level;

import dev.ogive.internal.manifest.Manifest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Which table is on which level. Level 0 is newest first, the others in key order. Immutable. */
public final class Layout {
  public static final int LAST_LEVEL = Manifest.LEVELS - 1;
  public static final Layout EMPTY = new Layout(Collections.nCopies(Manifest.LEVELS, List.of()));

  private static final Comparator<LiveTable> BY_START =
      (a, b) -> Arrays.compareUnsigned(a.span().from(), b.span().from());

  private final List<List<LiveTable>> levels;
  private final List<LiveTable> tables;

  private Layout(List<List<LiveTable>> levels) {
    this.levels = levels;
    tables = levels.stream().flatMap(List::stream).toList();
  }

  public List<LiveTable> level(int level) {
    return levels.get(level);
  }

  public List<LiveTable> tables() {
    return tables;
  }

  public long bytes(int level) {
    return level(level).stream().mapToLong(LiveTable::fileBytes).sum();
  }

  public Layout without(Collection<LiveTable> tables) {
    Set<LiveTable> gone = Set.copyOf(tables);
    return new Layout(
        levels.stream()
            .map(level -> level.stream().filter(table -> !gone.contains(table)).toList())
            .toList());
  }

  /** Adds tables to a level. On level 0 they become the newest, the first of them first. */
  public Layout with(int level, List<LiveTable> tables) {
    List<LiveTable> joined = new ArrayList<>(tables);
    joined.addAll(level(level));
    if (level > 0) {
      joined.sort(BY_START);
      if (!isRun(joined)) {
        throw new IllegalArgumentException("Tables overlap on level " + level);
      }
    }
    List<List<LiveTable>> changed = new ArrayList<>(levels);
    changed.set(level, List.copyOf(joined));
    return new Layout(List.copyOf(changed));
  }

  /** Whether no two of the tables overlap. */
  public static boolean areDisjoint(List<LiveTable> tables) {
    return isRun(tables.stream().sorted(BY_START).toList());
  }

  private static boolean isRun(List<LiveTable> sorted) {
    for (int i = 1; i < sorted.size(); i++) {
      if (sorted.get(i - 1).span().overlaps(sorted.get(i).span())) {
        return false;
      }
    }
    return true;
  }

  /** The deepest level to which new data in {@code span} can go without passing older data. */
  public int deepestFreeLevel(Span span) {
    for (int level = 0; level <= LAST_LEVEL; level++) {
      if (level(level).stream().anyMatch(table -> table.span().overlaps(span))) {
        return Math.max(0, level - 1);
      }
    }
    return LAST_LEVEL;
  }
}
