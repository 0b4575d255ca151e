package dev.ogive.internal.background;

import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.level.Span;
import dev.ogive.internal.read.View;
import dev.ogive.table.internal.bytes.Bytes;

/** Has tombstones merged away once scans have wasted enough time on what they deleted. */
public record ScanFeedback(Flusher flusher, Compactor compactor) {
  /** Some milliseconds of wasted scanning. */
  private static final int SKIPPED_ENTRIES_TRIGGER = 1 << 18;

  /** Takes a long stretch of dead entries around {@code key}. */
  public void skipped(Family family, byte[] key, int entries, int inMemtables) {
    View view = family.viewIfLive();
    if (view == null || family.skippedEntries().addAndGet(entries) < SKIPPED_ENTRIES_TRIGGER) {
      return;
    }
    family.skippedEntries().set(0);
    Span place = new Span(key, Bytes.successor(key));
    for (LiveTable table : view.levels().layout().tables()) {
      if (table.hasTombstones() && table.span().overlaps(place)) {
        table.markSlowsScans();
      }
    }
    if (inMemtables >= entries / 4) {
      flusher.scheduleWithSeal();
    } else {
      compactor.schedule();
    }
  }
}
