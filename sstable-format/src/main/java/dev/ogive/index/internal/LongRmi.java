package dev.ogive.index.internal;

import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.model.family.Family;
import dev.ogive.table.internal.model.family.Model;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A recursive model index over at least one long, in signed order. */
public final class LongRmi {
  private final long[] keys;
  private final LongScale scale;
  private final BoundedModel model;
  private final @Nullable LongTree tree;
  private final Search search;

  public LongRmi(long[] keys, Recipe recipe) {
    if (recipe.stages().stream().anyMatch(stage -> stage.family().kind() == Family.Kind.VECTOR)) {
      throw new IllegalArgumentException("Vector input is for byte strings: " + recipe);
    }
    this.keys = keys;
    scale = LongScale.of(keys);
    model = new BoundedModel(scale.coded(keys), recipe);
    long[] fences = new long[model.treePageCount()];
    Arrays.setAll(fences, page -> keys[model.lastPositionOf(page)]);
    tree = fences.length == 0 ? null : new LongTree(fences, LongTree.PageSearch.MIXED);
    search = recipe.search();
  }

  /** Shares a trained model. */
  LongRmi(LongRmi trained, Search search) {
    keys = trained.keys;
    scale = trained.scale;
    model = trained.model;
    tree = trained.tree;
    this.search = search;
  }

  public int lowerBound(long key) {
    long guess = model.guess(scale.code(key), Model.NO_BYTES);
    if (Guess.needsTree(guess) && tree != null) {
      guess = model.guessInPage(tree.lowerBound(key));
    }
    return LongSearch.lowerBound(search, keys, key, guess);
  }

  public long memoryBytes() {
    return HeapSize.ofObject(20)
        + LongScale.MEMORY_BYTES
        + model.memoryBytes()
        + (tree == null ? 0 : tree.memoryBytes() + HeapSize.ofArray(model.treePageCount(), 8));
  }
}
