package dev.ogive.table.internal.model;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;

/**
 * A piecewise linear model from a key's code to its page.
 *
 * <pre>
 * body: u64 base | u8 shift | KeyCode | count + 1 knots
 * knot: u64 = x (32 bits) | first page (12) | distance to a child node, or 0 (20)
 * </pre>
 */
final class SplineNode {
  static final int MAX_PAGES = (1 << 12) - 1;
  static final int MAX_CHILD_DISTANCE = (1 << 20) - 1;
  static final int INPUT_BITS = 30;
  private static final int SHIFT = 8;
  private static final int CODE = 9;

  private SplineNode() {}

  static int bodyBytes(byte[] keyCode, int segments) {
    return CODE + keyCode.length + (segments + 1) * Long.BYTES;
  }

  static void writeScale(ByteSink out, long base, int shift, byte[] keyCode) {
    out.putLong(base);
    out.putByte(shift);
    out.put(keyCode, 0, keyCode.length);
  }

  static long knot(long x, int page, int childDistance) {
    return x << 32 | (long) page << 20 | childDistance;
  }

  static long x(long knot) {
    return knot >>> 32;
  }

  static int page(long knot) {
    return (int) knot >>> 20;
  }

  static int child(long knot) {
    return (int) knot & MAX_CHILD_DISTANCE;
  }

  static int knots(byte[] model, int body) {
    return body + CODE + KeyCode.sizeBytes(model, body + CODE);
  }

  static int pages(byte[] model, int body, int count) {
    return page(Bytes.getLong(model, knots(model, body) + count * Long.BYTES));
  }

  /** The key's code, scaled and clamped to the span of the knots. */
  static long input(byte[] model, int body, int knots, int count, byte[] key, int from, int to) {
    long aboveBase = KeyCode.of(model, body + CODE, key, from, to) - Bytes.getLong(model, body);
    long last = x(Bytes.getLong(model, knots + count * Long.BYTES)) - 1;
    return Math.min(Math.max(aboveBase, 0) >>> model[body + SHIFT], last);
  }

  static int segmentOf(byte[] model, int knots, int count, long x) {
    return Node.countAtMost(model, knots + Long.BYTES, count - 1, x << 32 | 0xFFFF_FFFFL);
  }

  /** The {@link Position} of {@code x}, counted from the segment's first page. */
  static long interpolate(long knot, long nextKnot, long x) {
    return (x - x(knot)) * Position.startOf(page(nextKnot) - page(knot)) / (x(nextKnot) - x(knot));
  }
}
