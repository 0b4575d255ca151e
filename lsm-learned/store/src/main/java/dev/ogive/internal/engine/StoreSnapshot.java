package dev.ogive.internal.engine;

import dev.ogive.ColumnFamily;
import dev.ogive.ReadView;
import dev.ogive.Snapshot;

/** Reads the default family at a held sequence, and gives out readers of the others. */
final class StoreSnapshot extends FamilyReader implements Snapshot {
  private final HeldSequence held;

  StoreSnapshot(Engine engine, Family defaultFamily, HeldSequence held) {
    super(engine, defaultFamily, held);
    this.held = held;
  }

  @Override
  public ReadView of(ColumnFamily other) {
    held.checkHeld();
    return new FamilyReader(engine, FamilyHandle.familyOf(other, engine), held);
  }

  @Override
  public void close() {
    held.release();
  }
}
