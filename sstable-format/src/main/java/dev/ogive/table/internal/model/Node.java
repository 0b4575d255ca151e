package dev.ogive.table.internal.model;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one prediction routine, which runs on serialized nodes in integer arithmetic.
 *
 * <pre>
 * u8 kind | u24 prefix length | u32 count | prefix | body of a SplineNode or a FenceNode
 * </pre>
 *
 * <p>The prediction is monotone over all byte strings, stored or not: a key below a node's prefix
 * goes to its first page and one above it to its last; a key's code never falls as keys rise; each
 * segment rises; and a child's pages lie between those of the segments beside it. The writer puts
 * every key in its predicted page. So a get needs only that page, and a seek starts there and finds
 * every lower key in or before it and every higher key in or after it. A bad fit can make pages
 * uneven, but cannot make an answer wrong.
 */
final class Node {
  static final int SPLINE = 1;
  static final int FENCES = 2;
  static final int HEADER_BYTES = 8;

  private Node() {}

  /** Predicts the {@link Position} of {@code key[from, to)} under the node at {@code root}. */
  static long predict(
      byte[] model, int root, byte[] key, int from, int to, @Nullable List<ModelStep> trace) {
    int node = root;
    int depth = from;
    int firstPage = 0;
    while (true) {
      int kind = model[node];
      int count = count(model, node);
      int body = body(model, node);
      int order = comparePrefix(model, node, key, depth, to);
      if (order != 0) {
        return order < 0
            ? Position.startOf(firstPage)
            : Position.startOf(firstPage + pages(model, node)) - 1;
      }
      depth += prefixLength(model, node);
      if (kind == FENCES) {
        int rank = FenceNode.rank(model, body, count, 0, count, key, depth, to);
        if (trace != null) {
          trace.add(new ModelStep("fences", depth - from, rank, count + 1, firstPage + rank, 1));
        }
        return Position.startOf(firstPage + rank) + Position.ONE_PAGE / 2;
      }
      MalformedException.check(kind == SPLINE, "a node is of no known kind");
      int knots = SplineNode.knots(model, body);
      long x = SplineNode.input(model, body, knots, count, key, depth, to);
      int segment = SplineNode.segmentOf(model, knots, count, x);
      long knot = Bytes.getLong(model, knots + segment * Long.BYTES);
      long nextKnot = Bytes.getLong(model, knots + (segment + 1) * Long.BYTES);
      firstPage += SplineNode.page(knot);
      if (trace != null) {
        int pages = SplineNode.page(nextKnot) - SplineNode.page(knot);
        trace.add(new ModelStep("spline", depth - from, segment, count, firstPage, pages));
      }
      if (SplineNode.child(knot) == 0) {
        return Position.startOf(firstPage) + SplineNode.interpolate(knot, nextKnot, x);
      }
      node += SplineNode.child(knot);
    }
  }

  static int prefixLength(byte[] model, int node) {
    return Bytes.getInt(model, node) >>> 8;
  }

  static int count(byte[] model, int node) {
    return Bytes.getInt(model, node + Integer.BYTES);
  }

  static int pages(byte[] model, int node) {
    int count = count(model, node);
    return model[node] == SPLINE ? SplineNode.pages(model, body(model, node), count) : count + 1;
  }

  static int body(byte[] model, int node) {
    return node + HEADER_BYTES + prefixLength(model, node);
  }

  /** Zero if the key goes on with the node's prefix, or else the side of it that the key is on. */
  static int comparePrefix(byte[] model, int node, byte[] key, int from, int to) {
    int length = prefixLength(model, node);
    if (length == 0) {
      return 0;
    }
    int prefix = node + HEADER_BYTES;
    if (length <= Long.BYTES && length <= to - from) {
      int unused = Long.SIZE - 8 * length;
      long stored = Long.reverseBytes(Bytes.getLong(model, prefix - unused / 8)) << unused;
      return Long.compareUnsigned(Bytes.head(key, from, to) >>> unused, stored >>> unused);
    }
    return Arrays.compareUnsigned(
        key, from, Math.min(to, from + length), model, prefix, prefix + length);
  }

  /** How many of {@code count} ascending, non-negative longs are at most {@code probe}. */
  static int countAtMost(byte[] model, int offset, int count, long probe) {
    if (count <= 0) {
      return 0;
    }
    // Arithmetic in place of a branch, which would be mispredicted half the time.
    int below = 0;
    for (int left = count; left > 1; ) {
      int half = left >>> 1;
      long entry = Bytes.getLong(model, offset + (below + half - 1) * Long.BYTES);
      below += half & ~(int) ((probe - entry) >> 63);
      left -= half;
    }
    return below + 1 + (int) ((probe - Bytes.getLong(model, offset + below * Long.BYTES)) >> 63);
  }

  static void writeHeader(ByteSink out, int kind, int count, byte[] prefix, int from, int to) {
    out.putInt(kind | (to - from) << 8);
    out.putInt(count);
    out.put(prefix, from, to - from);
  }
}
