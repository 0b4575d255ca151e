package dev.ogive.index.internal;

import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.model.family.Model;
import dev.ogive.table.internal.model.family.ModelFamily;

/** The learned distribution as a hash function: a key's slot is its predicted rank, scaled. */
public final class ModelHasher implements KeyHasher {
  private final LongScale scale;
  private final Stages stages;
  private final double slotsPerKey;
  private final int lastSlot;

  /** Takes at least one key, in order. */
  public ModelHasher(long[] sortedKeys, int leaves, int slots) {
    ModelFamily root =
        new ModelFamily(ModelFamily.Kind.HISTOGRAM, 0, Math.max(2, Math.min(leaves, 4096)));
    scale = LongScale.of(sortedKeys);
    stages = new Stages(scale.coded(sortedKeys), Recipe.twoStages(root, leaves, Search.BINARY));
    slotsPerKey = (double) slots / sortedKeys.length;
    lastSlot = slots - 1;
  }

  @Override
  public int slotOf(long key) {
    double code = scale.code(key);
    double position = stages.position(stages.leafOf(code, Model.NO_BYTES), code, Model.NO_BYTES);
    return Math.min(Math.max((int) (position * slotsPerKey), 0), lastSlot);
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(20) + LongScale.MEMORY_BYTES + stages.memoryBytes();
  }
}
