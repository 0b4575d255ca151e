package dev.ogive.internal.level;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.file.PointLookup;
import dev.ogive.table.internal.io.EarlyReads;
import dev.ogive.table.internal.page.PointHash;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lets a get read the oldest run's point index before it does anything else. That cache miss then
 * overlaps those of the memtables and the newer runs.
 *
 * <p>In a loop of gets it also overlaps the last one's wait for its record, if the processor can
 * see that far ahead: about 200 instructions on a core that two threads share, and 320 on a free
 * one. So every instruction counts from the start of a get to this read, and from the record to its
 * end.
 */
public final class ShortCut {
  private final Run run;
  private final EarlyReads earlyReads = new EarlyReads();

  /** Null if two tables have keys with the same head. */
  private final @Nullable Node root;

  /**
   * A tree of objects takes far fewer instructions than one in an array. A leaf is its own child.
   */
  private static final class Node {
    final long firstOnRight;
    final Node left;
    final Node right;
    final boolean isLeaf;
    final @Nullable PointLookup points;

    Node(long firstOnRight, Node left, Node right) {
      this.firstOnRight = firstOnRight;
      this.left = left;
      this.right = right;
      isLeaf = false;
      points = null;
    }

    Node(@Nullable PointLookup points) {
      firstOnRight = 0;
      left = this;
      right = this;
      isLeaf = true;
      this.points = points;
    }

    Node child(long head) {
      Node below = left;
      Node above = right;
      return head < firstOnRight ? below : above;
    }

    /** Three steps reach eight tables without the cost of a loop. */
    @Nullable PointLookup find(long head) {
      Node node = child(head).child(head).child(head);
      return node.points != null || node.isLeaf ? node.points : node.find(head);
    }
  }

  private ShortCut(Run run) {
    this.run = run;
    root = headsTellTablesApart() ? treeOf(0, run.size()) : null;
  }

  /** Null if the run has no point index, or has range tombstones, which one knows nothing of. */
  static @Nullable ShortCut into(Run run) {
    boolean indexed =
        IntStream.range(0, run.size())
                .anyMatch(i -> !run.table(i).isDamaged() && run.table(i).table().points() != null)
            && IntStream.range(0, run.size()).noneMatch(i -> run.table(i).isDamaged());
    return indexed && run.rangeDeletions().isEmpty() ? new ShortCut(run) : null;
  }

  private static long head(byte[] key) {
    // The first way shares its test and its load with the hash.
    long head =
        PointHash.takesWords(key.length)
            ? Long.reverseBytes(Bytes.getLong(key, 0))
            : Bytes.head(key, 0, key.length);
    return head ^ Long.MIN_VALUE; // All 64 bits, as two tables may meet at adjacent numbers.
  }

  private boolean headsTellTablesApart() {
    return IntStream.range(1, run.size())
        .allMatch(i -> head(run.table(i - 1).span().to()) < head(run.table(i).span().from()));
  }

  private Node treeOf(int from, int to) {
    int middle = (from + to) >>> 1;
    return to - from == 1
        ? new Node(run.table(from).table().points())
        : new Node(head(run.table(middle).span().from()), treeOf(from, middle), treeOf(middle, to));
  }

  /** The index that would hold the key, or null if it has none or is not worth reading yet. */
  public @Nullable PointLookup pointsFor(byte[] key) {
    if (!earlyReads.areWorthwhile()) {
      return null;
    }
    if (root != null) {
      return root.find(head(key));
    }
    int place = run.boundsUpTo(key);
    return (place & 1) == 0 ? null : run.table(place >>> 1).table().points();
  }

  public EarlyReads earlyReads() {
    return earlyReads;
  }
}
