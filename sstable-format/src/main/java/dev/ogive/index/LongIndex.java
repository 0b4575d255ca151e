package dev.ogive.index;

import dev.ogive.index.internal.LongRmi;
import dev.ogive.index.internal.LongTrial;
import dev.ogive.index.internal.Recipe;
import dev.ogive.index.internal.Tuner;
import dev.ogive.table.internal.bytes.HeapSize;
import java.time.Duration;

/**
 * Finds positions in an array sorted as {@link java.util.Arrays#sort(long[])} sorts it. Keys may
 * repeat. The array is not copied, and must not change. Threads may share an index.
 */
public final class LongIndex {
  private final long[] keys;
  private final LongRmi model;
  private final String recipe;

  private LongIndex(long[] keys, Recipe recipe) {
    this.keys = keys;
    model = new LongRmi(keys.length == 0 ? new long[1] : keys, recipe);
    this.recipe = recipe.toString();
  }

  /** Builds an index that suits most keys. */
  public static LongIndex of(long[] sortedKeys) {
    return new LongIndex(checked(sortedKeys), Recipe.forLongs(sortedKeys.length));
  }

  /**
   * Builds from a recipe, such as {@code "spline(64) linear*5000 quaternary"}; see docs/index.md.
   */
  public static LongIndex of(long[] sortedKeys, String recipe) {
    return new LongIndex(checked(sortedKeys), Recipe.parse(recipe));
  }

  /** Times recipes for about {@code budget}, and builds the fastest within {@code maxBytes}. */
  public static LongIndex tuned(long[] sortedKeys, long maxBytes, Duration budget) {
    long[] keys = sortedKeys.length == 0 ? new long[1] : checked(sortedKeys);
    long modelBytes = Tuner.modelBytesWithin(maxBytes);
    return of(sortedKeys, Tuner.tune(new LongTrial(keys), modelBytes, budget).fastest().name());
  }

  private static long[] checked(long[] keys) {
    for (int i = 1; i < keys.length; i++) {
      if (keys[i - 1] > keys[i]) {
        throw new IllegalArgumentException(
            "The keys are not sorted: " + keys[i] + " at index " + i + " follows " + keys[i - 1]);
      }
    }
    return keys;
  }

  /** The number of keys below {@code key}. */
  public int lowerBound(long key) {
    return keys.length == 0 ? 0 : model.lowerBound(key);
  }

  /** The number of keys at or below {@code key}. */
  public int upperBound(long key) {
    return key == Long.MAX_VALUE ? keys.length : lowerBound(key + 1);
  }

  /** The key's first position, or {@code -(insertion point) - 1} as from a binary search. */
  public int indexOf(long key) {
    int position = lowerBound(key);
    return position < keys.length && keys[position] == key ? position : -position - 1;
  }

  /** What to pass to {@link #of(long[], String)} for the same index. */
  public String recipe() {
    return recipe;
  }

  /** The heap that the index holds beside the keys. */
  public long memoryBytes() {
    return HeapSize.ofObject(12) + Recipe.textBytes(recipe) + model.memoryBytes();
  }
}
