package dev.ogive.internal.handle;

import dev.ogive.internal.background.Compactor;
import dev.ogive.internal.background.ScanFeedback;
import dev.ogive.internal.catalog.FilterFeedback;
import dev.ogive.internal.catalog.Lifecycle;
import dev.ogive.internal.catalog.Timeline;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What the readers of one store share: the sequences, the open cursors, and whom they report to.
 */
public final class Reads implements FilterFeedback.Listener {
  final Lifecycle lifecycle;
  final Timeline timeline;
  final Compactor compactor;
  final ScanFeedback scanFeedback;
  final Set<StoreCursor> cursors = ConcurrentHashMap.newKeySet();

  public Reads(
      Lifecycle lifecycle, Timeline timeline, Compactor compactor, ScanFeedback scanFeedback) {
    this.lifecycle = lifecycle;
    this.timeline = timeline;
    this.compactor = compactor;
    this.scanFeedback = scanFeedback;
  }

  @Override
  public boolean wantsSamples() {
    return lifecycle.isWritable();
  }

  @Override
  public void filterDrifted() {
    compactor.schedule();
  }

  public void closeCursors() {
    cursors.forEach(cursor -> cursor.end(lifecycle.closedMessage()));
  }
}
