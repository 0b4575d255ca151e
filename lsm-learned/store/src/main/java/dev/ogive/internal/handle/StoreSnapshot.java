package dev.ogive.internal.handle;

import dev.ogive.ColumnFamily;
import dev.ogive.ReadView;
import dev.ogive.Snapshot;
import dev.ogive.internal.catalog.Family;

/** Reads the default family at a held sequence, and gives out readers of the others. */
final class StoreSnapshot extends FamilyReader implements Snapshot {
  private final HeldSequence held;

  StoreSnapshot(Reads reads, Family defaultFamily, HeldSequence held) {
    super(reads, defaultFamily, held);
    this.held = held;
  }

  @Override
  public ReadView of(ColumnFamily other) {
    held.checkHeld();
    return new FamilyReader(reads, FamilyHandle.familyOf(other, reads), held);
  }

  @Override
  public void close() {
    held.release();
  }
}
