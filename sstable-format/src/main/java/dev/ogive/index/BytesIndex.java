package dev.ogive.index;

import dev.ogive.index.internal.BytesRmi;
import dev.ogive.index.internal.BytesTrial;
import dev.ogive.index.internal.Recipe;
import dev.ogive.index.internal.Tuner;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.HeapSize;
import java.time.Duration;
import java.util.Arrays;

/**
 * A {@link LongIndex} for byte strings sorted by {@link Arrays#compareUnsigned(byte[], byte[])}.
 * The arrays are not copied, and must not change.
 */
public final class BytesIndex {
  private static final byte[][] PLACEHOLDER = {{}};

  private final byte[][] keys;
  private final BytesRmi model;
  private final String recipe;

  private BytesIndex(byte[][] keys, Recipe recipe) {
    this.keys = keys;
    model = new BytesRmi(keys.length == 0 ? PLACEHOLDER : keys, recipe);
    this.recipe = recipe.toString();
  }

  /** Builds an index that suits most keys. */
  public static BytesIndex of(byte[][] sortedKeys) {
    return new BytesIndex(checked(sortedKeys), Recipe.forStrings(sortedKeys.length));
  }

  /** Builds from a recipe, such as {@code "vector linear*10000 hybrid=128"}; see docs/index.md. */
  public static BytesIndex of(byte[][] sortedKeys, String recipe) {
    return new BytesIndex(checked(sortedKeys), Recipe.parse(recipe));
  }

  /** Times recipes for about {@code budget}, and builds the fastest within {@code maxBytes}. */
  public static BytesIndex tuned(byte[][] sortedKeys, long maxBytes, Duration budget) {
    BytesTrial trial = new BytesTrial(sortedKeys.length == 0 ? PLACEHOLDER : checked(sortedKeys));
    return of(
        sortedKeys, Tuner.tune(trial, Tuner.modelBytesWithin(maxBytes), budget).fastest().name());
  }

  private static byte[][] checked(byte[][] keys) {
    for (int i = 0; i < keys.length; i++) {
      if (keys[i] == null) {
        throw new NullPointerException("The key at index " + i + " is null");
      }
      if (i > 0 && Arrays.compareUnsigned(keys[i - 1], keys[i]) > 0) {
        throw new IllegalArgumentException("The keys are not in unsigned byte order at index " + i);
      }
    }
    return keys;
  }

  /** The number of keys below {@code key}. */
  public int lowerBound(byte[] key) {
    return Math.min(model.lowerBound(key), keys.length);
  }

  /** The number of keys at or below {@code key}. */
  public int upperBound(byte[] key) {
    return lowerBound(Bytes.successor(key));
  }

  /** The key's first position, or {@code -(insertion point) - 1} as from a binary search. */
  public int indexOf(byte[] key) {
    int position = lowerBound(key);
    return position < keys.length && Arrays.equals(keys[position], key) ? position : -position - 1;
  }

  /** What to pass to {@link #of(byte[][], String)} for the same index. */
  public String recipe() {
    return recipe;
  }

  /** The heap that the index holds beside the keys. */
  public long memoryBytes() {
    return HeapSize.ofObject(12) + Recipe.textBytes(recipe) + model.memoryBytes();
  }
}
