package dev.ogive.index.internal;

import static java.util.Objects.requireNonNull;

import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.model.family.Model;
import dev.ogive.table.internal.model.family.ModelFamily;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A recursive model index over at least one long, in signed order. */
public final class LongRmi {
  private final long[] keys;
  private final LongScale scale;

  /** One of these two is present. */
  private final @Nullable BoundedModel model;

  private final @Nullable ShiftedHistogram shifted;
  private final @Nullable LongTree tree;
  private final Search search;

  public LongRmi(long[] keys, Recipe recipe) {
    if (recipe.stages().stream()
        .anyMatch(stage -> stage.family().kind() == ModelFamily.Kind.VECTOR)) {
      throw new IllegalArgumentException("Vector input is for byte strings: " + recipe);
    }
    this.keys = keys;
    scale = LongScale.of(keys);
    boolean shifts = recipe.shifts() > 0;
    shifted =
        shifts
            ? new ShiftedHistogram(scale.coded(keys), recipe.root().size(), recipe.shifts())
            : null;
    model = shifts ? null : new BoundedModel(scale.coded(keys), recipe);
    tree = model == null ? null : treeOfMarkedLeaves(keys, model);
    search = recipe.search();
  }

  private static @Nullable LongTree treeOfMarkedLeaves(long[] keys, BoundedModel model) {
    long[] fences = new long[model.treePageCount()];
    Arrays.setAll(fences, page -> keys[model.lastPositionOf(page)]);
    return fences.length == 0 ? null : new LongTree(fences, LongTree.PageSearch.MIXED);
  }

  /** Shares a trained model. */
  LongRmi(LongRmi trained, Search search) {
    keys = trained.keys;
    scale = trained.scale;
    model = trained.model;
    shifted = trained.shifted;
    tree = trained.tree;
    this.search = search;
  }

  public int lowerBound(long key) {
    if (shifted == null) {
      return lowerBound(requireNonNull(model), key);
    }
    int position = shifted.position(scale.code(key));
    return search == Search.WINDOW
        ? LongSearch.window(keys, key, position)
        : searchFrom(position, key);
  }

  private int searchFrom(int position, long key) {
    long guess = Guess.of(Math.max(0, Math.min(position, keys.length - 1)), 0);
    return LongSearch.lowerBound(search, keys, key, guess);
  }

  private int lowerBound(BoundedModel model, long key) {
    long guess = model.guess(scale.code(key), Model.NO_BYTES);
    if (Guess.needsTree(guess) && tree != null) {
      guess = model.guessInPage(tree.lowerBound(key));
    }
    return LongSearch.lowerBound(search, keys, key, guess);
  }

  public long memoryBytes() {
    long own = HeapSize.ofObject(24) + LongScale.MEMORY_BYTES;
    if (model == null) {
      return own + requireNonNull(shifted).memoryBytes();
    }
    return own
        + model.memoryBytes()
        + (tree == null ? 0 : tree.memoryBytes() + HeapSize.ofArray(model.treePageCount(), 8));
  }
}
