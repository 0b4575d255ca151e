package dev.ogive.table.internal.model;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import java.util.Arrays;

/**
 * Sorted separator keys, searched by their heads and only then by their tails.
 *
 * <pre>
 * body:  count entries | tails
 * entry: u64 = first four bytes (32 bits) | min(length, 5) (3) | end of its tail (28)
 * </pre>
 */
final class FenceNode {
  private static final int HEAD_BYTES = 4;
  private static final int TAIL_BITS = 28;
  private static final int TAIL_MASK = (1 << TAIL_BITS) - 1;

  private FenceNode() {}

  /** The bytes that a fence takes, given its length after the node's prefix. */
  static int fenceBytes(int length) {
    return Long.BYTES + Math.max(0, length - HEAD_BYTES);
  }

  /** Writes a body whose fence {@code i} is {@code bytes[starts[i], ends[i])}. */
  static void writeBody(ByteSink out, byte[] bytes, int[] starts, int[] ends) {
    long tailEnd = 0;
    for (int i = 0; i < starts.length; i++) {
      tailEnd += fenceBytes(ends[i] - starts[i]) - Long.BYTES;
      if (tailEnd > TAIL_MASK) {
        throw new IllegalArgumentException("The separator keys of one file exceed 256 MiB");
      }
      out.putLong(head(bytes, starts[i], ends[i]) << TAIL_BITS | tailEnd);
    }
    for (int i = 0; i < starts.length; i++) {
      if (ends[i] - starts[i] > HEAD_BYTES) {
        out.put(bytes, starts[i] + HEAD_BYTES, ends[i] - starts[i] - HEAD_BYTES);
      }
    }
  }

  /** How many fences are at most the key, given that the answer is in {@code [low, high]}. */
  static int rank(
      byte[] model, int body, int count, int low, int high, byte[] key, int from, int to) {
    long head = head(key, from, to);
    int first = body + low * Long.BYTES;
    int above = low + Node.countAtMost(model, first, high - low, head << TAIL_BITS | TAIL_MASK);
    if (above == low
        || entry(model, body, above - 1) >>> TAIL_BITS != head
        || to - from <= HEAD_BYTES) {
      return above;
    }
    int below = low + Node.countAtMost(model, first, above - low, (head << TAIL_BITS) - 1);
    int tails = body + count * Long.BYTES;
    while (below < above) {
      int middle = (below + above) >>> 1;
      int start = tails + (middle == 0 ? 0 : (int) entry(model, body, middle - 1) & TAIL_MASK);
      int end = tails + ((int) entry(model, body, middle) & TAIL_MASK);
      if (Arrays.compareUnsigned(model, start, end, key, from + HEAD_BYTES, to) <= 0) {
        below = middle + 1;
      } else {
        above = middle;
      }
    }
    return below;
  }

  private static long entry(byte[] model, int body, int index) {
    return Bytes.getLong(model, body + index * Long.BYTES);
  }

  private static long head(byte[] key, int from, int to) {
    return Bytes.head(key, from, to) >>> 32 << 3 | Math.min(to - from, HEAD_BYTES + 1);
  }
}
