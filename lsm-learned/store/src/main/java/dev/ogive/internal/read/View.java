package dev.ogive.internal.read;

import dev.ogive.internal.level.Levels;
import dev.ogive.internal.memtable.Memtable;
import dev.ogive.table.internal.entry.Lookup;
import java.util.ArrayList;
import java.util.List;

/** Where a column family's entries are at one moment: its memtables, newest first, and levels. */
public final class View {
  private final Memtable[] memtables;
  private final Levels levels;

  public View(List<Memtable> memtables, Levels levels) {
    this.memtables = memtables.toArray(new Memtable[0]);
    this.levels = levels;
  }

  public List<Memtable> memtables() {
    return List.of(memtables);
  }

  public Levels levels() {
    return levels;
  }

  public View withNewest(Memtable memtable) {
    List<Memtable> more = new ArrayList<>(memtables());
    more.add(0, memtable);
    return new View(more, levels);
  }

  /**
   * Asks the memtables and then the runs, newest first, until one answers. A key's versions in one
   * source are all newer than those in the next, so the first answer is final.
   */
  public void get(Lookup lookup) {
    for (Memtable memtable : memtables) {
      if (!memtable.isEmpty() && memtable.get(lookup)) {
        return;
      }
    }
    for (int run = 0; run < levels.runCount(); run++) {
      if (levels.run(run).get(lookup)) {
        return;
      }
    }
  }
}
