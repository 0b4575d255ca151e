package dev.ogive.internal.memtable;

import dev.ogive.table.internal.bytes.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The first {@link #size} keys of a memtable in order: an immutable B+ tree of anchors, with the
 * heads of their keys inline. Adding copies only the nodes that change, so cursors need no lock.
 */
final class KeyTree {
  private static final int MAX_WIDTH = 64;

  /** The tree is rebuilt when the keys' common prefix shrinks; this bounds how often. */
  private static final int MAX_PREFIX_BYTES = 64;

  private static final Node[] LEAF = {};
  private static final Node NO_KEYS = new Node(new long[0], new int[0], LEAF);

  /** A leaf lists keys. Any other node lists the first key of each child. */
  static final class Node {
    final long[] heads;
    final int[] anchors;
    final Node[] children;

    Node(long[] heads, int[] anchors, Node[] children) {
      this.heads = heads;
      this.anchors = anchors;
      this.children = children;
    }
  }

  final Node root;
  final int height;
  final int size;
  private final Arena arena;

  /** What all the keys start with. Heads are taken after it. */
  private final byte[] prefix;

  KeyTree(Arena arena) {
    this(arena, NO_KEYS, 1, 0, new byte[0]);
  }

  private KeyTree(Arena arena, Node root, int height, int size, byte[] prefix) {
    this.arena = arena;
    this.root = root;
    this.height = height;
    this.size = size;
    this.prefix = prefix;
  }

  /** A tree of the first {@code count} anchors, given in the order in which they were added. */
  KeyTree extendedTo(int[] anchors, int count) {
    byte[] shared = commonPrefix(anchors, count);
    boolean rebuild = size == 0 || shared.length < prefix.length;
    int[] added = Arrays.copyOfRange(anchors, rebuild ? 0 : size, count);
    Node batch = new Node(KeySorter.sort(arena, added, shared.length), added, LEAF);
    List<Node> level = new ArrayList<>();
    int newHeight = rebuild ? 1 : height;
    if (rebuild) {
      split(batch, level);
    } else {
      insert(root, batch, 0, added.length, level);
    }
    for (; level.size() > 1; newHeight++) {
      Node parent = parentOf(level);
      level.clear();
      split(parent, level);
    }
    return new KeyTree(arena, level.get(0), newHeight, count, shared);
  }

  private byte[] commonPrefix(int[] anchors, int count) {
    byte[] first = arena.chunk(anchors[0]);
    int start = Arena.keyOffset(anchors[0]);
    int length = size > 0 ? prefix.length : Math.min(MAX_PREFIX_BYTES, arena.keyLength(anchors[0]));
    for (int i = size; i < count && length > 0; i++) {
      int from = Arena.keyOffset(anchors[i]);
      int to = from + arena.keyLength(anchors[i]);
      length = Bytes.commonPrefix(first, start, start + length, arena.chunk(anchors[i]), from, to);
    }
    return Arrays.copyOfRange(first, start, start + length);
  }

  /** Appends to {@code out} the nodes that hold the keys of {@code node} and a part of a batch. */
  private void insert(Node node, Node batch, int from, int to, List<Node> out) {
    if (node.children.length == 0) {
      split(mergeLeaf(node, batch, from, to), out);
      return;
    }
    List<Node> replacements = new ArrayList<>(2);
    Node changed = node;
    // From the right, so that the children still to be visited keep their places.
    for (int end = to, start; end > from; end = start) {
      int child = Math.max(0, countBefore(node, 0, node.heads.length, batch, end - 1) - 1);
      start = child == 0 ? from : countBefore(batch, from, end, node, child);
      replacements.clear();
      insert(node.children[child], batch, start, end, replacements);
      changed = splice(changed, child, replacements);
    }
    split(changed, out);
  }

  private Node mergeLeaf(Node leaf, Node batch, int from, int to) {
    int width = leaf.heads.length;
    Node merged = new Node(new long[width + to - from], new int[width + to - from], LEAF);
    int taken = 0;
    for (int i = from; i < to; i++) {
      int before = countBefore(leaf, taken, width, batch, i);
      copy(leaf, taken, merged, taken + i - from, before - taken);
      merged.heads[before + i - from] = batch.heads[i];
      merged.anchors[before + i - from] = batch.anchors[i];
      taken = before;
    }
    copy(leaf, taken, merged, taken + to - from, width - taken);
    return merged;
  }

  private static Node splice(Node node, int child, List<Node> replacements) {
    int count = replacements.size();
    Node first = replacements.get(0);
    if (count == 1 && first.anchors[0] == node.anchors[child]) {
      Node[] children = node.children.clone();
      children[child] = first;
      return new Node(node.heads, node.anchors, children);
    }
    int width = node.heads.length + count - 1;
    Node spliced = new Node(new long[width], new int[width], new Node[width]);
    copy(node, 0, spliced, 0, child);
    copy(parentOf(replacements), 0, spliced, child, count);
    copy(node, child + 1, spliced, child + count, width - child - count);
    return spliced;
  }

  private static Node parentOf(List<Node> children) {
    int width = children.size();
    Node parent = new Node(new long[width], new int[width], children.toArray(LEAF));
    for (int i = 0; i < width; i++) {
      parent.heads[i] = parent.children[i].heads[0];
      parent.anchors[i] = parent.children[i].anchors[0];
    }
    return parent;
  }

  private static void split(Node node, List<Node> out) {
    int width = node.heads.length;
    if (width <= MAX_WIDTH) {
      out.add(node);
      return;
    }
    for (int from = 0, parts = (width + MAX_WIDTH - 1) / MAX_WIDTH; parts > 0; parts--) {
      int count = (width - from) / parts;
      Node[] children = node.children.length == 0 ? LEAF : new Node[count];
      Node part = new Node(new long[count], new int[count], children);
      copy(node, from, part, 0, count);
      out.add(part);
      from += count;
    }
  }

  private static void copy(Node source, int from, Node target, int to, int count) {
    System.arraycopy(source.heads, from, target.heads, to, count);
    System.arraycopy(source.anchors, from, target.anchors, to, count);
    if (source.children.length > 0) {
      System.arraycopy(source.children, from, target.children, to, count);
    }
  }

  private int countBefore(Node node, int from, int to, Node other, int index) {
    int anchor = other.anchors[index];
    byte[] chunk = arena.chunk(anchor);
    return countBefore(
        node,
        from,
        to,
        other.heads[index],
        chunk,
        Arena.keyOffset(anchor),
        arena.keyLength(anchor));
  }

  /** How many of a node's keys sort before {@code key}, whose {@link #head} is given. */
  int countBefore(Node node, long head, byte[] key) {
    return countBefore(node, 0, node.heads.length, head, key, 0, key.length);
  }

  private int countBefore(
      Node node, int from, int to, long head, byte[] key, int keyFrom, int keyLength) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      long other = node.heads[middle];
      if (other < head
          || (other == head
              && arena.compareKey(node.anchors[middle], key, keyFrom, keyLength) < 0)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** A head for any key, with or without the prefix, that never contradicts the tree's order. */
  long head(byte[] key) {
    int shared = Math.min(key.length, prefix.length);
    int order = Arrays.compareUnsigned(key, 0, shared, prefix, 0, prefix.length);
    if (order != 0) {
      return order < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
    }
    return Bytes.head(key, prefix.length, key.length) ^ Long.MIN_VALUE;
  }
}
