package dev.ogive.rocksdb.internal.live;

import dev.ogive.rocksdb.internal.lookup.HeapBudget;
import dev.ogive.table.internal.bytes.HeapSize;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The hashes of the keys that may be in a family's memtables, each with a sequence number at or
 * above that of its last write. Readers take no lock. One that has found the {@link SequenceLedger}
 * balanced sees every key that was added before. When its budget of heap runs out, it takes every
 * key for recent until the writes that it had no room for are flushed.
 */
final class RecentKeys {
  private static final int STRIPES = 16;
  private static final int MIN_SLOTS = 16;
  private static final int QUEUE_SLOTS = 16;
  private static final long SLOT_BYTES = Integer.BYTES + Long.BYTES;

  private final Stripe[] stripes = new Stripe[STRIPES];

  RecentKeys(HeapBudget budget) {
    Arrays.setAll(stripes, i -> new Stripe(budget));
  }

  boolean mayContain(long hash) {
    return stripes[(int) hash & (STRIPES - 1)].contains(tagOf(hash));
  }

  void add(long hash, long sequence) {
    stripes[(int) hash & (STRIPES - 1)].add(tagOf(hash), sequence);
  }

  void forgetThrough(long sequence) {
    for (Stripe stripe : stripes) {
      stripe.forgetThrough(sequence);
    }
  }

  boolean isEmpty() {
    return Stream.of(stripes).allMatch(Stripe::isEmpty);
  }

  long memoryBytes() {
    return Stream.of(stripes).mapToLong(Stripe::memoryBytes).sum();
  }

  /** A tag is the part of a hash that is stored. It is never zero, which marks a free slot. */
  private static int tagOf(long hash) {
    return (int) (hash >>> Integer.SIZE) | Integer.MIN_VALUE;
  }

  /** The slot that has the tag, or else the free one where it belongs. */
  private static int slotOf(int[] tags, int tag) {
    int mask = tags.length - 1;
    int slot = tag & mask;
    for (int found = tags[slot]; found != 0 && found != tag; found = tags[slot]) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /**
   * An open-addressed table. Tags are only ever added to an array; removal makes a new one. New
   * tags wait in a short queue, so that a put pays for a share of a cache miss and not a whole one.
   * They enter the table before they leave the queue, and readers look in the queue first.
   */
  private static final class Stripe {
    private final HeapBudget budget;
    private volatile int[] tags = new int[MIN_SLOTS];
    private long[] sequences = new long[MIN_SLOTS];
    private int size;
    private final int[] queuedTags = new int[QUEUE_SLOTS];
    private final long[] queuedSequences = new long[QUEUE_SLOTS];
    private int queued;
    private long forgottenThrough = -1;

    /** The highest sequence number of a write that found no room, or 0 once that is flushed. */
    private volatile long overflowedThrough;

    @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the prefetch.
    private int prefetchSink;

    Stripe(HeapBudget budget) {
      this.budget = budget;
    }

    boolean contains(int tag) {
      for (int waiting : queuedTags) {
        if (waiting == tag) {
          return true;
        }
        if (waiting == 0) {
          break;
        }
      }
      VarHandle.acquireFence();
      int[] current = tags;
      return overflowedThrough != 0 || current[slotOf(current, tag)] != 0;
    }

    synchronized void add(int tag, long sequence) {
      if (sequence > forgottenThrough) {
        queuedTags[queued] = tag;
        queuedSequences[queued++] = sequence;
        if (queued == QUEUE_SLOTS) {
          drainQueue();
        }
      }
    }

    private void drainQueue() {
      int[] current = tags;
      // Touching all the slots first lets their cache misses overlap.
      int taken = 0;
      for (int i = 0; i < queued; i++) {
        int home = queuedTags[i] & (current.length - 1);
        taken += current[home] + (int) sequences[home];
      }
      prefetchSink = taken;
      for (int i = 0; i < queued; i++) {
        insert(queuedTags[i], queuedSequences[i]);
      }
      VarHandle.releaseFence();
      Arrays.fill(queuedTags, 0);
      queued = 0;
    }

    private void insert(int tag, long sequence) {
      if (size >= tags.length / 4 * 3 && !grow()) {
        overflowedThrough = Math.max(overflowedThrough, sequence);
        return;
      }
      int[] current = tags;
      int slot = slotOf(current, tag);
      if (current[slot] == 0) {
        current[slot] = tag;
        sequences[slot] = sequence;
        size++;
      } else {
        sequences[slot] = Math.max(sequences[slot], sequence);
      }
    }

    private boolean grow() {
      long moreBytes = tags.length * SLOT_BYTES;
      if (overflowedThrough != 0 || !budget.tryReserve(moreBytes)) {
        return false;
      }
      try {
        rebuild(2 * tags.length);
        return true;
      } catch (OutOfMemoryError e) {
        budget.release(moreBytes);
        return false;
      }
    }

    synchronized void forgetThrough(long sequence) {
      if (sequence > forgottenThrough) {
        drainQueue();
        forgottenThrough = sequence;
        int kept = 0;
        for (long written : sequences) {
          kept += written > sequence ? 1 : 0;
        }
        if (kept < size) {
          int slots = tags.length;
          rebuild(Math.min(slots, Math.max(MIN_SLOTS, 4 * Integer.highestOneBit(kept))));
          budget.release((slots - tags.length) * SLOT_BYTES);
        }
        if (overflowedThrough <= sequence) {
          overflowedThrough = 0;
        }
      }
    }

    private void rebuild(int slots) {
      int[] oldTags = tags;
      int[] newTags = new int[slots];
      long[] newSequences = new long[slots];
      int kept = 0;
      for (int old = 0; old < oldTags.length; old++) {
        if (oldTags[old] != 0 && sequences[old] > forgottenThrough) {
          int slot = slotOf(newTags, oldTags[old]);
          newTags[slot] = oldTags[old];
          newSequences[slot] = sequences[old];
          kept++;
        }
      }
      size = kept;
      sequences = newSequences;
      tags = newTags;
    }

    synchronized boolean isEmpty() {
      return size + queued == 0 && overflowedThrough == 0;
    }

    long memoryBytes() {
      int slots = tags.length;
      return HeapSize.ofArray(slots, Integer.BYTES) + HeapSize.ofArray(slots, Long.BYTES);
    }
  }
}
