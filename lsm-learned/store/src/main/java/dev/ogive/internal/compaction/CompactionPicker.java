package dev.ogive.internal.compaction;

import static dev.ogive.internal.level.Layout.LAST_LEVEL;

import dev.ogive.internal.level.Layout;
import dev.ogive.internal.level.Levels;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.level.Span;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a family's next compaction. Levels fill from the last one up, each aiming at a tenth of
 * the one below, so about nine tenths of the data is always on the last.
 *
 * <p>Nothing can be merged with a damaged table, or pass it on the way down. So its level and those
 * below it rest, and the one above serves as the last.
 */
public final class CompactionPicker {
  /** Writes wait while level 0 has this many tables. */
  private static final int LEVEL_0_STALL_TABLES = 12;

  private static final int LEVEL_0_TRIGGER_TABLES = 4;
  private static final int GROWTH_FACTOR = 10;
  private static final int MIN_TOMBSTONES = 1024;

  private final Levels levels;
  private final Layout layout;
  private final long smallTableBytes;
  private final long[] targetBytes = new long[LAST_LEVEL];

  private final int baseLevel;

  private final int deepestLevel;

  /** The levels below {@code deepestFree} belong to a full compaction, and are left alone. */
  public CompactionPicker(Levels levels, int deepestFree, long memtableBytes, long tableBytes) {
    this.levels = levels;
    layout = levels.layout();
    deepestLevel = Math.min(deepestFree, levelAboveDamage(layout));
    smallTableBytes = Math.min(memtableBytes, tableBytes) / 16;
    long baseBytes = LEVEL_0_TRIGGER_TABLES * memtableBytes;
    int base = deepestLevel;
    for (long below = layout.bytes(base); below > baseBytes && base > 1; below /= GROWTH_FACTOR) {
      targetBytes[--base] = Math.max(baseBytes, below / GROWTH_FACTOR);
    }
    // Level 0 must not pass a level that still holds tables.
    for (int level = base - 1; level > 0; level--) {
      base = layout.level(level).isEmpty() ? base : level;
    }
    baseLevel = base;
  }

  private static int levelAboveDamage(Layout layout) {
    int level = 0;
    while (level < LAST_LEVEL
        && layout.level(level + 1).stream().noneMatch(LiveTable::isSetAside)) {
      level++;
    }
    return level;
  }

  /** Whether level 0 is so long that writes must wait, and a compaction can shorten it. */
  public boolean holdsWritesBack() {
    return layout.level(0).size() >= LEVEL_0_STALL_TABLES && pick(Long.MAX_VALUE) != null;
  }

  /** From 1 up, a level is too full. */
  public double urgency() {
    return score(fullestLevel());
  }

  /** Returns null if nothing is due. */
  public @Nullable Compaction pick(long oldestSnapshot) {
    if (deepestLevel == 0) {
      return null;
    }
    if (layout.level(0).stream().anyMatch(LiveTable::isSetAside)) {
      return clearLevel0OfDamage();
    }
    int level = fullestLevel();
    if (score(level) < 1) {
      if (deepestLevel < LAST_LEVEL) {
        return null;
      }
      Compaction forTombstones = pickForTombstones(oldestSnapshot);
      return forTombstones != null ? forTombstones : pickForFilters();
    }
    if (level == 0) {
      return pushLevel0();
    }
    Comparator<LiveTable> byCost =
        Comparator.comparingDouble(
            table ->
                (double) bytes(levels.overlapping(level + 1, table.span())) / table.fileBytes());
    return pushDown(level, layout.level(level).stream().min(byCost).orElseThrow());
  }

  /**
   * Sends down the tables that are older than the oldest damaged one, and then moves that one on
   * top of them. Returns null if no level is left for it.
   */
  private @Nullable Compaction clearLevel0OfDamage() {
    List<LiveTable> tables = layout.level(0);
    int oldest = tables.size() - 1;
    while (oldest > 0 && !tables.get(oldest).isSetAside()) {
      oldest--;
    }
    if (oldest < tables.size() - 1) {
      return pushFromLevel0(tables.subList(oldest + 1, tables.size()));
    }
    LiveTable damaged = tables.get(oldest);
    int level = levels.overlapping(baseLevel, damaged.span()).isEmpty() ? baseLevel : baseLevel - 1;
    return level == 0 ? null : new Compaction(List.of(List.of(damaged)), level, true, false);
  }

  /** The level that level 0 is merged into. Those between the two are empty. */
  public int baseLevel() {
    return baseLevel;
  }

  /** Merges every table from {@code firstLevel} down into the last level. */
  public Compaction everythingFrom(int firstLevel) {
    List<List<LiveTable>> runs = firstLevel == 0 ? asRuns(layout.level(0)) : new ArrayList<>();
    for (int level = Math.max(1, firstLevel); level <= LAST_LEVEL; level++) {
      runs.add(layout.level(level));
    }
    return new Compaction(runs, LAST_LEVEL, false, true);
  }

  private int fullestLevel() {
    int fullest = 0;
    for (int level = 1; level < deepestLevel; level++) {
      fullest = score(level) > score(fullest) ? level : fullest;
    }
    return fullest;
  }

  private double score(int level) {
    if (level == 0) {
      return (double) layout.level(0).size() / LEVEL_0_TRIGGER_TABLES;
    }
    if (targetBytes[level] == 0) {
      return layout.level(level).isEmpty() ? 0 : 1;
    }
    return (double) layout.bytes(level) / targetBytes[level];
  }

  private @Nullable Compaction pickForTombstones(long oldestSnapshot) {
    for (int level = 0; level <= LAST_LEVEL; level++) {
      for (LiveTable table : layout.level(level)) {
        // While a snapshot is older than the tombstones, a merge could drop nothing.
        if (table.hasTombstones()
            && table.newestSequence() <= oldestSnapshot
            && (table.slowsScans() || deletesMuch(level, table))) {
          return level == 0 ? pushLevel0() : pushDown(level, table);
        }
      }
    }
    return null;
  }

  /** Rewrites a table whose filter has drifted. On level 0 it could not keep its place. */
  private @Nullable Compaction pickForFilters() {
    for (int level = 0; level <= LAST_LEVEL; level++) {
      for (LiveTable table : layout.level(level)) {
        if (table.filterDrifted()) {
          return level == 0
              ? pushLevel0()
              : new Compaction(
                  List.of(List.of(table)), level, false, isBottom(level, table.span()));
        }
      }
    }
    return null;
  }

  private boolean deletesMuch(int level, LiveTable table) {
    long tombstones = table.table().properties().tombstones();
    long entries = table.table().properties().entries();
    List<RangeTombstone> ranges = table.table().rangeTombstones();
    if (level == LAST_LEVEL) {
      return !ranges.isEmpty() || tombstones >= entries / 4;
    }
    if (tombstones >= MIN_TOMBSTONES && tombstones >= entries / 4) {
      long rewritten =
          levels.overlapping(level == 0 ? baseLevel : level + 1, table.span()).stream()
              .mapToLong(LiveTable::entries)
              .sum();
      if (tombstones >= rewritten / 16) {
        return true;
      }
    }
    return ranges.stream().anyMatch(range -> coversOlderTable(level, range));
  }

  private boolean coversOlderTable(int level, RangeTombstone range) {
    Span deleted = new Span(range.from(), range.to());
    for (int below = level == 0 ? 0 : level + 1; below <= LAST_LEVEL; below++) {
      for (LiveTable table : below == 0 ? layout.level(0) : levels.overlapping(below, deleted)) {
        if (table.newestSequence() < range.sequence() && deleted.contains(table.span())) {
          return true;
        }
      }
    }
    return false;
  }

  private static List<List<LiveTable>> asRuns(List<LiveTable> level0) {
    List<List<LiveTable>> runs = new ArrayList<>();
    level0.forEach(table -> runs.add(List.of(table)));
    return runs;
  }

  /** Level 0 must have a table. */
  public Compaction pushLevel0() {
    return pushFromLevel0(layout.level(0));
  }

  /** Takes the oldest tables of level 0, or all. */
  private Compaction pushFromLevel0(List<LiveTable> tables) {
    if (Layout.areDisjoint(tables) && tables.stream().allMatch(it -> canMove(it, baseLevel))) {
      return new Compaction(asRuns(tables), baseLevel, true, false);
    }
    return merge(asRuns(tables), Span.around(tables), baseLevel);
  }

  private Compaction pushDown(int level, LiveTable table) {
    List<List<LiveTable>> runs = new ArrayList<>(List.of(List.of(table)));
    if (level == LAST_LEVEL) {
      return new Compaction(runs, level, false, true);
    }
    if (canMove(table, level + 1)) {
      return new Compaction(runs, level + 1, true, false);
    }
    return merge(runs, table.span(), level + 1);
  }

  private boolean canMove(LiveTable table, int level) {
    return !isSmall(table) && levels.overlapping(level, table.span()).isEmpty();
  }

  private boolean isSmall(LiveTable table) {
    return table.fileBytes() < smallTableBytes;
  }

  private Compaction merge(List<List<LiveTable>> runs, Span span, int level) {
    List<LiveTable> tables = layout.level(level);
    int from = levels.countBefore(level, span.from());
    int to = from + levels.overlapping(level, span).size();
    // Taking in small neighbours keeps frequent flushes from leaving ever more small files.
    from -= from > 0 && isSmall(tables.get(from - 1)) ? 1 : 0;
    to += to < tables.size() && isSmall(tables.get(to)) ? 1 : 0;
    List<LiveTable> replaced = tables.subList(from, to);
    runs.add(replaced);
    Span whole = replaced.isEmpty() ? span : span.union(Span.around(replaced));
    return new Compaction(runs, level, false, isBottom(level, whole));
  }

  private boolean isBottom(int level, Span span) {
    boolean bottom = true;
    for (int below = level + 1; below <= LAST_LEVEL; below++) {
      bottom &= levels.overlapping(below, span).isEmpty();
    }
    return bottom;
  }

  private static long bytes(List<LiveTable> tables) {
    return tables.stream().mapToLong(LiveTable::fileBytes).sum();
  }
}
