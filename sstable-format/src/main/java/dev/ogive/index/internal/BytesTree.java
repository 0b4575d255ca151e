package dev.ogive.index.internal;

import static dev.ogive.index.internal.LongTree.PAGE_KEYS;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.HeapSize;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The {@link LongTree} of strings. An inner page skips its keys' common prefix and holds the next
 * 63 bits of each inline, so it follows a reference only where those tie.
 */
public final class BytesTree {
  private final byte[][] keys;
  private final long[] heads;
  private final int[] prefixLengths;
  private final @Nullable BytesTree parent;

  public BytesTree(byte[][] keys) {
    this(keys, false);
  }

  private BytesTree(byte[][] keys, boolean inner) {
    this.keys = keys;
    heads = new long[inner ? keys.length : 0];
    prefixLengths = new int[inner ? keys.length / PAGE_KEYS + 1 : 0];
    for (int from = 0; from < heads.length; from += PAGE_KEYS) {
      int to = Math.min(from + PAGE_KEYS, keys.length);
      byte[] first = keys[from];
      byte[] last = keys[to - 1];
      int shared = Bytes.commonPrefix(first, 0, first.length, last, 0, last.length);
      prefixLengths[from / PAGE_KEYS] = shared;
      for (int i = from; i < to; i++) {
        heads[i] = head(keys[i], shared);
      }
    }
    byte[][] lasts = new byte[keys.length > PAGE_KEYS ? keys.length / PAGE_KEYS : 0][];
    Arrays.setAll(lasts, page -> keys[(page + 1) * PAGE_KEYS - 1]);
    parent = lasts.length == 0 ? null : new BytesTree(lasts, true);
  }

  /** A tree that owns its lowest level too, and so keeps heads for it. */
  static BytesTree overFences(byte[][] fences) {
    return new BytesTree(fences, true);
  }

  private static long head(byte[] key, int skipped) {
    return Bytes.head(key, skipped, key.length) >>> 1;
  }

  public int lowerBound(byte[] key) {
    int page = parent == null ? 0 : parent.lowerBound(key);
    int from = page * PAGE_KEYS;
    int to = Math.min(from + PAGE_KEYS, keys.length);
    if (heads.length > 0 && from < to) {
      int shared = prefixLengths[page];
      int order =
          Arrays.compareUnsigned(key, 0, Math.min(shared, key.length), keys[from], 0, shared);
      if (order != 0) {
        return order < 0 ? from : to;
      }
      long head = head(key, shared);
      from = LongSearch.bisectCached(heads, from, to - from, head);
      if (from == to || heads[from] != head) {
        return from;
      }
      to = head == Long.MAX_VALUE ? to : LongSearch.bisectCached(heads, from, to - from, head + 1);
    }
    return Search.bisect(BytesRmi.below(keys, key), from, to);
  }

  /** Without the keys themselves, to which the inner pages only refer. */
  public long memoryBytes() {
    return HeapSize.ofObject(16)
        + (heads.length == 0 ? 0 : HeapSize.ofArray(keys.length, 4))
        + HeapSize.ofArray(heads.length, Long.BYTES)
        + HeapSize.ofArray(prefixLengths.length, Integer.BYTES)
        + (parent == null ? 0 : parent.memoryBytes());
  }
}
