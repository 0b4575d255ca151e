package dev.ogive.internal.engine;

import java.util.concurrent.atomic.AtomicBoolean;

/** A sequence whose versions compaction keeps until it is released. */
final class HeldSequence {
  private final Engine engine;
  private final long sequence;
  private final AtomicBoolean released = new AtomicBoolean();

  HeldSequence(Engine engine) {
    this.engine = engine;
    sequence = engine.timeline.hold();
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
    if (released.compareAndSet(false, true) && engine.timeline.release(sequence)) {
      engine.compactor.oldestSnapshotClosed(sequence);
    }
  }
}
