package dev.ogive.table.internal.model;

import java.util.ArrayList;
import java.util.List;

/**
 * Cuts a node's samples into as few linear segments as a greedy pass finds.
 *
 * <p>A segment divides its span of inputs into equal slices, one a page. The translation table
 * absorbs any drift between predicted and true bytes, so the only error that matters is local: no
 * slice may collect more than two pages' weight. That holds if slices are no wider than the
 * narrowest gap between two samples which have that much weight from one to the other. Samples that
 * the code cannot tell apart and that are too heavy for a page are left to a child node.
 */
final class SplineFit {
  /** Samples {@code [from, to)}, over {@code pages} pages; with none, they need a child. */
  record Segment(int from, int to, int pages) {
    boolean needsChild() {
      return pages == 0;
    }
  }

  private final TrainingKeys keys;
  private final byte[] keyCode;
  private final int from;
  private final int to;
  private final long maxWeight;
  private final long base;
  private final int shift;
  private final long[] inputs;
  private final List<Segment> segments = new ArrayList<>();

  SplineFit(TrainingKeys keys, int from, int to, int depth, byte[] keyCode) {
    this.keys = keys;
    this.keyCode = keyCode;
    this.from = from;
    this.to = to;
    maxWeight = 2L * keys.pageWeight();
    base = code(from, depth);
    long span = code(to - 1, depth) - base;
    shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(span) - SplineNode.INPUT_BITS);
    inputs = new long[to - from + 1];
    for (int i = from; i < to; i++) {
      inputs[i - from] = (code(i, depth) - base) >>> shift;
    }
    inputs[to - from] = input(to - 1) + 1;
    cut();
  }

  private long code(int sample, int depth) {
    return KeyCode.of(keyCode, 0, keys.bytes(), keys.start(sample) + depth, keys.end(sample));
  }

  private void cut() {
    // Carrying each rounding error forward keeps the mean page at its nominal size.
    long carried = 0;
    for (int start = from; start < to; ) {
      int end = farthestEnd(start, carried);
      if (end == start) {
        while (input(end) == input(start)) {
          end++;
        }
        segments.add(new Segment(start, end, 0));
      } else {
        long weight = keys.weight(start, end) + carried;
        int pages = pagesFor(weight);
        carried = Math.max(weight - (long) pages * keys.pageWeight(), -keys.pageWeight() / 2);
        segments.add(new Segment(start, end, pages));
      }
      start = end;
    }
  }

  private int farthestEnd(int start, long carried) {
    int best = start;
    long narrowestGap = Long.MAX_VALUE;
    int trailing = start;
    for (int end = start + 1; end <= to && narrowestGap > 0; end++) {
      for (; keys.weight(trailing, end) > maxWeight; trailing++) {
        narrowestGap = Math.min(narrowestGap, input(end - 1) - input(trailing));
      }
      if (input(end) > input(end - 1)) {
        long pages = pagesFor(keys.weight(start, end) + carried);
        if (narrowestGap == Long.MAX_VALUE || input(end) - input(start) <= narrowestGap * pages) {
          best = end;
        } else if (keys.weight(best, end) > keys.weight(start, best) + 4 * maxWeight) {
          break; // A later end may fit again, but looking further would take quadratic time.
        }
      }
    }
    return best;
  }

  private int pagesFor(long weight) {
    return (int) Math.max(1, (weight + keys.pageWeight() / 2) / keys.pageWeight());
  }

  /** The spline's input for a sample; for {@code to}, one past the last input. */
  long input(int sample) {
    return inputs[sample - from];
  }

  byte[] keyCode() {
    return keyCode;
  }

  long base() {
    return base;
  }

  int shift() {
    return shift;
  }

  List<Segment> segments() {
    return segments;
  }
}
