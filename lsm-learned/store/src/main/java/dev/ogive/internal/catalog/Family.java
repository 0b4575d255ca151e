package dev.ogive.internal.catalog;

import dev.ogive.internal.level.Layout;
import dev.ogive.internal.level.Levels;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.memtable.Memtable;
import dev.ogive.internal.read.View;
import dev.ogive.table.TableOptions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The changing state of one column family. */
public final class Family {
  /** Takes the place of an ended family's memtable, which can then be collected. */
  private static final Memtable NO_MEMTABLE = new Memtable();

  private final int id;
  private final String name;
  private final FilterFeedback feedback = new FilterFeedback(this);
  private volatile TableOptions options;

  /** Dead entries that scans have stepped over since they last asked for a compaction. */
  private final AtomicLong skippedEntries = new AtomicLong();

  /** Null once the family is dropped or its store closed. Changes under the catalog lock. */
  private volatile @Nullable View view;

  private volatile String endReason = "";

  /** Guarded by the write lock. */
  private Memtable active;

  public Family(int id, String name, TableOptions options, Layout layout, Memtable active) {
    this.id = id;
    this.name = name;
    this.options = options;
    this.active = active;
    view = new View(List.of(active), new Levels(layout));
  }

  public int id() {
    return id;
  }

  public String name() {
    return name;
  }

  public TableOptions options() {
    return options;
  }

  public void setOptions(TableOptions options) {
    this.options = options;
  }

  public FilterFeedback feedback() {
    return feedback;
  }

  public AtomicLong skippedEntries() {
    return skippedEntries;
  }

  public View view() {
    View current = view;
    if (current == null) {
      throw new IllegalStateException(endReason);
    }
    return current;
  }

  /** The present view, or null if the family has ended. */
  public @Nullable View viewIfLive() {
    return view;
  }

  Layout layout() {
    return view().levels().layout();
  }

  public void checkLive() {
    view();
  }

  public boolean isLive() {
    return view != null;
  }

  /** The present levels, pinned, or null if the family has ended. */
  public @Nullable Levels pinLevels() {
    for (View current = view; current != null; current = view) {
      if (current.levels().tryPin()) {
        return current.levels();
      }
    }
    return null;
  }

  /** The memtable that takes writes. */
  public Memtable active() {
    return active;
  }

  NextView withNewMemtable() {
    Memtable fresh = new Memtable();
    return new NextView(view().withNewest(fresh), fresh);
  }

  /** Has other tables, and lacks the memtable that they replace. */
  NextView withTables(Layout layout, @Nullable Memtable flushed) {
    List<Memtable> memtables = new ArrayList<>(view().memtables());
    memtables.remove(flushed);
    return new NextView(new View(memtables, new Levels(layout)), null);
  }

  /** Makes every later use fail with the reason. Returns the levels, for the caller to retire. */
  Levels end(String reason) {
    Levels last = view().levels();
    endReason = reason;
    view = null;
    active = NO_MEMTABLE;
    return last;
  }

  /** A view that is ready to take the present one's place. */
  final class NextView {
    private final Levels before = view().levels();
    private final View next;
    private final @Nullable Memtable nextActive;

    private NextView(View next, @Nullable Memtable nextActive) {
      this.next = next;
      this.nextActive = nextActive;
    }

    /** Allocates nothing. */
    void publish() {
      view = next;
      if (nextActive != null) {
        active = nextActive;
      }
    }

    /** For new tables that were published: has the old ones deleted once nobody reads them. */
    void releaseReplaced() {
      try {
        Set<LiveTable> kept = new HashSet<>(next.levels().layout().tables());
        for (LiveTable table : before.layout().tables()) {
          if (!kept.contains(table)) {
            table.markObsolete();
            feedback.keepCountsOf(table);
          }
        }
      } finally {
        before.retire();
      }
    }

    /** For new tables that will not be published. */
    void abandon() {
      next.levels().retire();
    }
  }
}
