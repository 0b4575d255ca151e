package dev.ogive.index.internal;

import dev.ogive.table.internal.bytes.HeapSize;
import java.util.BitSet;

/**
 * {@link Stages} with each leaf's least, greatest and standard error over all keys. A leaf past the
 * hybrid threshold is marked, and the pages that hold its keys are listed for a B-tree to index.
 */
final class BoundedModel {
  private static final int MIN_PAGE_KEYS = 8;

  private final Stages stages;
  private final int lastPosition;
  private final int pageKeys;
  private final int[] treePages;

  BoundedModel(CodedKeys keys, Recipe recipe) {
    stages = new Stages(keys, recipe);
    lastPosition = keys.count() - 1;
    pageKeys = Math.max(MIN_PAGE_KEYS, Math.min(recipe.hybridThreshold(), LongTree.PAGE_KEYS));
    treePages = measureErrors(keys, recipe.hybridThreshold()) ? listTreePages(keys) : new int[0];
  }

  /** Returns whether any leaf passed the threshold. */
  private boolean measureErrors(CodedKeys keys, int threshold) {
    int leaves = stages.leafCount();
    int[] below = new int[leaves];
    int[] above = new int[leaves];
    int[] counts = new int[leaves];
    double[] squares = new double[leaves];
    for (int position = 0; position <= lastPosition; position++) {
      if (!keys.repeats(position)) {
        double code = keys.code(position);
        byte[] key = keys.bytes(position);
        int leaf = stages.leafOf(code, key);
        int error = position - predict(leaf, code, key);
        below[leaf] = Math.max(below[leaf], -error);
        above[leaf] = Math.max(above[leaf], error);
        counts[leaf]++;
        squares[leaf] += (double) error * error;
      }
    }
    boolean anyTree = false;
    for (int leaf = 0; leaf < leaves; leaf++) {
      int standardError = (int) Math.ceil(Math.sqrt(squares[leaf] / Math.max(1, counts[leaf])));
      boolean tree = Math.max(below[leaf], above[leaf]) > threshold;
      anyTree |= tree;
      stages.storeErrors(
          leaf, tree ? Guess.USE_TREE : Guess.errors(below[leaf], above[leaf], standardError));
    }
    return anyTree;
  }

  private int[] listTreePages(CodedKeys keys) {
    BitSet pages = new BitSet();
    for (int position = 0; position <= lastPosition; position++) {
      if (Guess.needsTree(guess(keys.code(position), keys.bytes(position)))) {
        pages.set(position / pageKeys);
      }
    }
    return pages.stream().toArray();
  }

  private int predict(int leaf, double code, byte[] key) {
    return Math.min(Math.max((int) stages.position(leaf, code, key), 0), lastPosition);
  }

  long guess(double code, byte[] key) {
    int leaf = stages.leafOf(code, key);
    return Guess.of(predict(leaf, code, key), stages.errors(leaf));
  }

  /** The B-tree holds the last key of each of these pages. */
  int treePageCount() {
    return treePages.length;
  }

  int lastPositionOf(int treePage) {
    return (int) Math.min((treePages[treePage] + 1L) * pageKeys - 1, lastPosition);
  }

  /** A guess that spans the page which the B-tree found. */
  long guessInPage(int treePage) {
    int half = pageKeys / 2;
    int middle = Math.max(0, lastPositionOf(Math.min(treePage, treePages.length - 1)) - half);
    return Guess.of(middle, Guess.errors(half, half, half / 2));
  }

  long memoryBytes() {
    return HeapSize.ofObject(16)
        + stages.memoryBytes()
        + HeapSize.ofArray(treePages.length, Integer.BYTES);
  }
}
