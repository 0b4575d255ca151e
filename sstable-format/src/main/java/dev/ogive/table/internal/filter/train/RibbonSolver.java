package dev.ogive.table.internal.filter.train;

import dev.ogive.table.internal.filter.ChunkedWords;
import dev.ogive.table.internal.filter.Ribbon;
import java.util.SplittableRandom;

/** Builds a {@link Ribbon}: each key is an equation over GF(2), and each column a solution. */
final class RibbonSolver {
  static final double SLOTS_PER_KEY = 1.09;
  private static final double GROWTH = 1.02;

  /** The share of the rate that is set aside for hashes whose equations the keys imply. */
  private static final double IMPLIED_SHARE = 0.03;

  private static final int TRIALS_PER_BLOCK = 4;

  private final int blocks;

  /** The equation whose first slot is this one, or 0. */
  private final long[] equations;

  private final SplittableRandom random = new SplittableRandom(1);

  private RibbonSolver(int blocks) {
    this.blocks = blocks;
    equations = new long[blocks * Long.SIZE];
  }

  static Ribbon solve(long[] hashes, int from, int to, double rate) {
    for (int blocks = blocksFor(to - from); ; blocks = (int) (blocks * GROWTH) + 1) {
      RibbonSolver solver = new RibbonSolver(blocks);
      for (int i = from; i < to; i++) {
        solver.eliminate(hashes[i], true);
      }
      if (solver.impliedRate() <= IMPLIED_SHARE * rate) {
        return solver.substitute(Shape.of(blocks, rate));
      }
    }
  }

  /** The memory that {@link #solve} takes unless it has to add slots. */
  static long bytesFor(int keys, double rate) {
    return Ribbon.memoryBytes(Shape.of(blocksFor(keys), rate).words());
  }

  private static int blocksFor(int keys) {
    return (int) (keys * SLOTS_PER_KEY / Long.SIZE) + 2;
  }

  private record Shape(int columns, int blocks, int narrowBlocks) {
    static Shape of(int blocks, double rate) {
      int columns = -Math.getExponent(rate) - 1;
      double narrowShare = Math.scalb(rate, columns + 1) - 1;
      return new Shape(columns, blocks, (int) (narrowShare * (blocks - 1)));
    }

    int words() {
      return Ribbon.firstWord(blocks, columns, narrowBlocks);
    }
  }

  /** Returns whether the equations so far imply this hash's. If not, may keep it. */
  private boolean eliminate(long hash, boolean keep) {
    int slot = Ribbon.firstSlot(hash, blocks);
    long equation = Ribbon.pattern(hash);
    while (equations[slot] != 0) {
      equation ^= equations[slot];
      if (equation == 0) {
        return true;
      }
      int gap = Long.numberOfTrailingZeros(equation);
      equation >>>= gap;
      slot += gap;
    }
    if (keep) {
      equations[slot] = equation;
    }
    return false;
  }

  /**
   * Where chance crowds keys together, every hash passes. This measures how much of that there is.
   */
  private double impliedRate() {
    int trials = Math.max(1024, TRIALS_PER_BLOCK * blocks);
    int implied = 0;
    for (int i = 0; i < trials; i++) {
      // Evenly spaced trials walk the equations in order, and miss no crowd.
      long hash = ((((long) i << 32) / trials) << 32) | (random.nextLong() >>> 32);
      implied += eliminate(hash, false) ? 1 : 0;
    }
    return (double) implied / trials;
  }

  private Ribbon substitute(Shape shape) {
    long[] words = new long[shape.words()];
    long[] windows = new long[shape.columns() + 1];
    for (int block = blocks - 1; block >= 0; block--) {
      int width = shape.columns() + (block < shape.narrowBlocks() ? 0 : 1);
      for (int slot = (block + 1) * Long.SIZE - 1; slot >= block * Long.SIZE; slot--) {
        long equation = equations[slot];
        long freeBits = equation == 0 ? random.nextLong() : 0;
        for (int column = 0; column < width; column++) {
          long window = windows[column] << 1;
          windows[column] =
              window | ((Long.bitCount(window & equation) ^ (freeBits >>> column)) & 1);
        }
      }
      int firstWord = Ribbon.firstWord(block, shape.columns(), shape.narrowBlocks());
      System.arraycopy(windows, 0, words, firstWord, width);
    }
    return new Ribbon(shape.columns(), blocks, shape.narrowBlocks(), ChunkedWords.copyOf(words));
  }
}
