package dev.ogive.internal.handle;

import dev.ogive.internal.background.Compactor;
import dev.ogive.internal.catalog.Timeline;
import java.util.concurrent.atomic.AtomicBoolean;

/** A sequence whose versions compaction keeps until it is released. */
final class HeldSequence {
  private final Timeline timeline;
  private final Compactor compactor;
  private final long sequence;
  private final AtomicBoolean released = new AtomicBoolean();

  HeldSequence(Timeline timeline, Compactor compactor) {
    this.timeline = timeline;
    this.compactor = compactor;
    sequence = timeline.hold();
  }

  long sequence() {
    checkHeld();
    return sequence;
  }

  void checkHeld() {
    if (released.get()) {
      throw new IllegalStateException("The snapshot is closed");
    }
  }

  void release() {
    if (released.compareAndSet(false, true) && timeline.release(sequence)) {
      compactor.oldestSnapshotClosed(sequence);
    }
  }
}
