package dev.ogive.internal.level;

import dev.ogive.internal.manifest.Manifest;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Layout} in service, which keeps its tables open.
 *
 * <p>No table may be unmapped under a reader. A cursor or other long work takes a pin. When the
 * family moves on to other levels, it drops its own pin; the last pin to go releases the tables. A
 * get takes none, and so writes nothing shared: it starts again if it meets a closed table.
 */
public final class Levels {
  private final Layout layout;
  private final Run[] runs;
  private final @Nullable Run[] runOfLevel = new Run[Manifest.LEVELS];
  private final AtomicInteger pins = new AtomicInteger(1);

  public Levels(Layout layout) {
    this.layout = layout;
    List<Run> newestFirst = new ArrayList<>();
    for (LiveTable table : layout.level(0)) {
      newestFirst.add(new Run(List.of(table)));
    }
    for (int level = 1; level < Manifest.LEVELS; level++) {
      if (!layout.level(level).isEmpty()) {
        Run run = new Run(layout.level(level));
        runOfLevel[level] = run;
        newestFirst.add(run);
      }
    }
    runs = newestFirst.toArray(new Run[0]);
    layout.tables().forEach(LiveTable::hold);
  }

  public Layout layout() {
    return layout;
  }

  /** Newest first: a key's versions in one run are all newer than those in the next. */
  public List<Run> runs() {
    return List.of(runs);
  }

  /** The tables of a level, other than level 0, that overlap a span. */
  public List<LiveTable> overlapping(int level, Span span) {
    Run run = runOfLevel[level];
    return run == null ? List.of() : run.overlapping(span);
  }

  /** How many tables of a level, other than level 0, end at or before a key. */
  public int countBefore(int level, byte[] key) {
    Run run = runOfLevel[level];
    return run == null ? 0 : run.boundsUpTo(key) / 2;
  }

  public int runCount() {
    return runs.length;
  }

  /** One of {@link #runs}, without the list that a get must not allocate. */
  public Run run(int index) {
    return runs[index];
  }

  /** Returns false if the tables are already released. */
  public boolean tryPin() {
    return pins.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  public void unpin() {
    if (pins.decrementAndGet() == 0) {
      release(layout.tables().iterator());
    }
  }

  /** An error while one file is deleted must not keep the others mapped for good. */
  private static void release(Iterator<LiveTable> tables) {
    try {
      while (tables.hasNext()) {
        tables.next().release();
      }
    } catch (RuntimeException | Error e) {
      tables.forEachRemaining(LiveTable::release);
      throw e;
    }
  }

  /** Called once, after new readers have been pointed elsewhere. */
  public void retire() {
    unpin();
  }
}
