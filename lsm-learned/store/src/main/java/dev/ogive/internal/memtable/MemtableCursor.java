package dev.ogive.internal.memtable;

import dev.ogive.internal.memtable.KeyTree.Node;
import dev.ogive.table.internal.entry.EntryCursor;

/**
 * Walks a memtable: for each key the version that a snapshot sees, and if asked the older ones too.
 */
final class MemtableCursor implements EntryCursor {
  private static final int READ_AHEAD_KEYS = 8;
  private static final int STEPS_BEFORE_READ_AHEAD = 2;

  private final Arena arena;
  private final KeyTree tree;
  private final long snapshot;
  private final boolean everyVersion;

  /** The nodes from the leaf up to the root, and the place in each. */
  private final Node[] path;

  private final int[] places;
  private int anchor;
  private int entry;
  private byte[] key = new byte[32];
  private int keyLength;
  private long steps;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the reads.
  private int touched;

  MemtableCursor(Arena arena, KeyTree tree, long snapshot, boolean everyVersion) {
    this.everyVersion = everyVersion;
    this.arena = arena;
    this.tree = tree;
    this.snapshot = snapshot;
    path = new Node[tree.height];
    places = new int[tree.height];
  }

  @Override
  public boolean seek(byte[] target) {
    descendTo(target);
    places[0]--;
    return moveToKey(1);
  }

  @Override
  public boolean seekBefore(byte[] target) {
    descendTo(target);
    return moveToKey(-1);
  }

  @Override
  public boolean seekToLast() {
    int top = tree.height - 1;
    path[top] = tree.root;
    places[top] = tree.root.anchors.length - 1;
    descendEdge(top, -1);
    places[0]++;
    return moveToKey(-1);
  }

  @Override
  public boolean next() {
    if (everyVersion && entry != anchor) {
      entry = arena.older(anchor, entry);
      return true;
    }
    return moveToKey(1);
  }

  @Override
  public boolean previous() {
    if (everyVersion) {
      int newer = arena.versionAt(anchor, snapshot);
      if (newer != entry) {
        while (arena.older(anchor, newer) != entry) {
          newer = arena.older(anchor, newer);
        }
        entry = newer;
        return true;
      }
    }
    return moveToKey(-1);
  }

  /** Stands on the first key at or after the target, or just past the leaf before that key. */
  private void descendTo(byte[] target) {
    long head = tree.head(target);
    Node node = tree.root;
    for (int level = tree.height - 1; level > 0; level--) {
      path[level] = node;
      places[level] = Math.max(0, tree.countBefore(node, head, target) - 1);
      node = node.children[places[level]];
    }
    path[0] = node;
    places[0] = tree.countBefore(node, head, target);
  }

  private void descendEdge(int fromLevel, int direction) {
    for (int level = fromLevel; level > 0; level--) {
      Node child = path[level].children[places[level]];
      path[level - 1] = child;
      places[level - 1] = direction > 0 ? 0 : child.anchors.length - 1;
    }
  }

  private boolean step(int direction) {
    for (int level = 0; level < path.length; level++) {
      int place = places[level] + direction;
      if (place >= 0 && place < path[level].anchors.length) {
        places[level] = place;
        descendEdge(level, direction);
        return true;
      }
    }
    return false;
  }

  private boolean moveToKey(int direction) {
    while (step(direction)) {
      anchor = path[0].anchors[places[0]];
      if (++steps % READ_AHEAD_KEYS == STEPS_BEFORE_READ_AHEAD) {
        readAhead(direction);
      }
      entry = arena.versionAt(anchor, snapshot);
      if (entry != Arena.NONE) {
        entry = direction < 0 && everyVersion ? anchor : entry;
        keyLength = arena.keyLength(anchor);
        if (keyLength > key.length) {
          key = new byte[2 * keyLength];
        }
        System.arraycopy(arena.chunk(anchor), Arena.keyOffset(anchor), key, 0, keyLength);
        return true;
      }
    }
    return false;
  }

  /**
   * Neighbours in key order lie far apart. Touching several at once overlaps their cache misses.
   */
  private void readAhead(int direction) {
    int[] anchors = path[0].anchors;
    int from = direction > 0 ? places[0] : Math.max(0, places[0] + 1 - READ_AHEAD_KEYS);
    int to = direction > 0 ? Math.min(anchors.length, from + READ_AHEAD_KEYS) : places[0] + 1;
    for (int i = from; i < to; i++) {
      touched += arena.touch(anchors[i]);
    }
  }

  @Override
  public boolean mayRepeatKeys() {
    return everyVersion;
  }

  @Override
  public byte[] keyBuffer() {
    return key;
  }

  @Override
  public int keyLength() {
    return keyLength;
  }

  @Override
  public long sequence() {
    return arena.sequence(entry);
  }

  @Override
  public boolean isTombstone() {
    return arena.valueLength(entry) == Arena.TOMBSTONE;
  }

  @Override
  public int valueLength() {
    return Math.max(0, arena.valueLength(entry));
  }

  @Override
  public void copyValue(byte[] into, int offset) {
    System.arraycopy(
        arena.chunk(entry), arena.valueOffset(anchor, entry), into, offset, valueLength());
  }
}
