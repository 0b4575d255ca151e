package dev.ogive.internal.handle;

import static java.util.Objects.requireNonNull;

import dev.ogive.ColumnFamily;
import dev.ogive.WriteBatch;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.log.Operations;
import java.util.ArrayList;
import java.util.List;

/** Encodes a user's batch as the log will hold it, and remembers which families it writes to. */
final class Batch implements WriteBatch {
  /** Tells the store that the batch belongs to. */
  private final Reads store;

  private final Family defaultFamily;
  private final Operations operations = new Operations();
  private final List<Family> families = new ArrayList<>(2);

  Batch(Reads store, Family defaultFamily) {
    this.store = store;
    this.defaultFamily = defaultFamily;
  }

  static Batch of(WriteBatch batch, Reads store) {
    if (requireNonNull(batch, "batch") instanceof Batch own && own.store.equals(store)) {
      return own;
    }
    throw new IllegalArgumentException("The batch must come from this store's newBatch()");
  }

  @Override
  public Batch put(byte[] key, byte[] value) {
    operations.put(use(defaultFamily), key, value);
    return this;
  }

  @Override
  public Batch put(ColumnFamily family, byte[] key, byte[] value) {
    operations.put(use(family), key, value);
    return this;
  }

  @Override
  public Batch delete(byte[] key) {
    operations.delete(use(defaultFamily), key);
    return this;
  }

  @Override
  public Batch delete(ColumnFamily family, byte[] key) {
    operations.delete(use(family), key);
    return this;
  }

  @Override
  public Batch deleteRange(byte[] from, byte[] to) {
    operations.deleteRange(use(defaultFamily), from, to);
    return this;
  }

  @Override
  public Batch deleteRange(ColumnFamily family, byte[] from, byte[] to) {
    operations.deleteRange(use(family), from, to);
    return this;
  }

  private int use(ColumnFamily handle) {
    return use(FamilyHandle.familyOf(handle, store));
  }

  private int use(Family family) {
    family.checkLive();
    if (!families.contains(family)) {
      families.add(family);
    }
    return family.id();
  }

  @Override
  public int size() {
    return operations.count();
  }

  @Override
  public int sizeBytes() {
    return operations.sizeBytes();
  }

  @Override
  public void clear() {
    operations.clear();
    families.clear();
  }

  void writeTo(Writes writes) {
    writes.write(operations, families);
  }
}
