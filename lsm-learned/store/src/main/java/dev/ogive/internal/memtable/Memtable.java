package dev.ogive.internal.memtable;

import dev.ogive.internal.log.OperationReader;
import dev.ogive.internal.log.Operations;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.entry.LookupTrace;
import dev.ogive.table.internal.entry.RangeDeletions;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The recent writes of one column family. One thread at a time writes; any number read meanwhile.
 *
 * <p>A write updates only the hash index. Keys are put in order when a scan or a flush asks, all
 * the new ones at once, which costs far less than finding each one's place as it comes.
 */
public final class Memtable {
  /** A key's place in the tree, charged before the tree is built. */
  private static final int TREE_BYTES_PER_KEY = 16;

  private static final int SORTING_BYTES_PER_KEY = 28;
  private static final int RANGE_TOMBSTONE_BYTES = 96;

  private final Arena arena = new Arena();
  private final HashIndex index = new HashIndex(arena);
  private final AtomicInteger keyCount = new AtomicInteger();
  private volatile int[] anchors = new int[8];
  private volatile KeyTree tree = new KeyTree(arena);

  /** In the order of their writes. */
  private final List<RangeTombstone> rangeTombstones = new ArrayList<>();

  /** The first so many of them, in the order of their starts. */
  private List<RangeTombstone> sortedTombstones = List.of();

  /** Null while it lags behind the list. */
  private volatile @Nullable RangeDeletions rangeDeletions = RangeDeletions.NONE;

  private long rangeTombstoneBytes;
  private volatile boolean empty = true;

  /** Anything later is what a failed write left, and its sequences will be given out again. */
  private volatile long lastSequence = Long.MAX_VALUE;

  /** Applies the reader's current operation, and returns by how much the memtable grew. */
  public long apply(OperationReader operation, long sequence) {
    long before = sizeBytes();
    if (empty) {
      empty = false;
    }
    if (operation.kind() == Operations.DELETE_RANGE) {
      add(operation.rangeTombstone(sequence));
    } else {
      addEntry(operation, sequence);
    }
    return sizeBytes() - before;
  }

  private void addEntry(OperationReader operation, long sequence) {
    byte[] bytes = operation.bytes();
    int keyFrom = operation.keyOffset();
    int keyLength = operation.keyLength();
    int valueFrom = operation.valueOffset();
    int valueLength =
        operation.kind() == Operations.PUT ? operation.valueLength() : Arena.TOMBSTONE;
    long hash = KeyHash.of(bytes, keyFrom, keyLength);
    int anchor = index.find(bytes, keyFrom, keyLength, hash);
    int entry =
        operation.isDisposable()
            ? arena.adopt(bytes)
            : arena.allocate(anchor == Arena.NONE ? keyLength : 0, valueLength);
    if (anchor != Arena.NONE) {
      arena.writeVersion(entry, anchor, bytes, valueFrom, valueLength, sequence);
      return;
    }
    arena.writeAnchor(entry, bytes, keyFrom, keyLength, valueFrom, valueLength, sequence);
    index.add(entry, hash);
    int count = keyCount.getPlain();
    if (count == anchors.length) {
      anchors = Arrays.copyOf(anchors, 2 * count);
    }
    anchors[count] = entry;
    keyCount.setRelease(count + 1);
  }

  private void add(RangeTombstone tombstone) {
    synchronized (rangeTombstones) {
      rangeTombstones.add(tombstone);
      rangeDeletions = null;
    }
    rangeTombstoneBytes += RANGE_TOMBSTONE_BYTES + tombstone.from().length + tombstone.to().length;
  }

  /** Takes no more writes, and hides any after this sequence. Allocates nothing. */
  public void endAt(long sequence) {
    lastSequence = sequence;
    int count = keyCount.get();
    while (count > 0 && arena.sequence(anchors[count - 1]) > sequence) {
      count--;
    }
    keyCount.set(count);
    synchronized (rangeTombstones) {
      for (int last = rangeTombstones.size() - 1;
          last >= 0 && rangeTombstones.get(last).sequence() > sequence;
          last--) {
        rangeTombstones.remove(last);
        sortedTombstones = List.of();
        rangeDeletions = null;
      }
    }
  }

  /** The heap that sorting the keys takes for a moment, beyond {@link #sizeBytes}. */
  public long sortingBytes() {
    return (long) keyCount.getPlain() * SORTING_BYTES_PER_KEY;
  }

  public void sortKeys() {
    sortedKeys();
  }

  public boolean isEmpty() {
    return empty;
  }

  /** The heap taken. Exact for the writing thread; others may see an earlier figure. */
  public long sizeBytes() {
    if (empty) {
      return 0;
    }
    return arena.sizeBytes()
        + index.sizeBytes()
        + (long) anchors.length * Integer.BYTES
        + (long) keyCount.getPlain() * TREE_BYTES_PER_KEY
        + rangeTombstoneBytes;
  }

  public RangeDeletions rangeDeletions() {
    RangeDeletions current = rangeDeletions;
    if (current == null) {
      synchronized (rangeTombstones) {
        // The earlier ones come sorted, so that there is little left to sort.
        List<RangeTombstone> all = new ArrayList<>(sortedTombstones);
        all.addAll(rangeTombstones.subList(all.size(), rangeTombstones.size()));
        current = RangeDeletions.of(all);
        sortedTombstones = current.all();
        rangeDeletions = current;
      }
    }
    return current;
  }

  /** Returns whether this memtable answers the look-up, with a version or a range deletion. */
  public boolean get(Lookup lookup) {
    LookupTrace trace = lookup.trace();
    if (trace != null) {
      trace.askedMemtable();
    }
    long deletedBelow = rangeDeletions().deletedBelow(lookup);
    int anchor = index.find(lookup.key(), 0, lookup.key().length, lookup.hash());
    long newest = Math.min(lookup.snapshot(), lastSequence);
    int entry = anchor == Arena.NONE ? Arena.NONE : arena.versionAt(anchor, newest);
    if (entry == Arena.NONE) {
      return deletedBelow > 0;
    }
    if (!isDeleted(entry, deletedBelow)) {
      lookup.found(arena.chunk(entry), arena.valueOffset(anchor, entry), arena.valueLength(entry));
    }
    if (trace != null) {
      trace.foundVersion(arena.sequence(entry), arena.valueLength(entry) == Arena.TOMBSTONE);
    }
    return true;
  }

  private boolean isDeleted(int entry, long deletedBelow) {
    return arena.valueLength(entry) == Arena.TOMBSTONE || arena.sequence(entry) < deletedBelow;
  }

  /** Walks the one version of each key that a snapshot sees, tombstones included. */
  public EntryCursor cursorAt(long snapshot) {
    return new MemtableCursor(arena, sortedKeys(), snapshot, false);
  }

  /** Walks every version. */
  public EntryCursor cursor() {
    return new MemtableCursor(arena, sortedKeys(), lastSequence, true);
  }

  private KeyTree sortedKeys() {
    int count = keyCount.get();
    if (tree.size < count) {
      synchronized (this) {
        KeyTree current = tree;
        if (current.size < count) {
          tree = current.extendedTo(anchors, count);
        }
      }
    }
    return tree;
  }
}
