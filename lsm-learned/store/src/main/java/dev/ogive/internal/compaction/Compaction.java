package dev.ogive.internal.compaction;

import dev.ogive.internal.level.LiveTable;
import java.util.List;

/**
 * Tables that are to go to another level, or be rewritten on the last.
 *
 * @param runs newest first; each is in key order, and may be empty
 * @param move whether the files stay as they are
 * @param bottom whether no other table holds older versions of their keys
 */
public record Compaction(
    List<List<LiveTable>> runs, int outputLevel, boolean move, boolean bottom) {
  public List<LiveTable> inputs() {
    return runs.stream().flatMap(List::stream).toList();
  }
}
