package dev.ogive.internal.read;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.entry.EntryCursor;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks the entries of several sources as one sequence, in the direction of the last seek. Forwards
 * a key's versions come newest first; backwards, oldest first. With one source left it compares
 * nothing.
 */
public final class Merge {
  private final Source[] sources;

  /** A binary heap of the sources that stand on an entry. */
  private final Source[] heap;

  private int size;
  private boolean backwards;

  /** Takes the sources newest first. */
  public Merge(List<Source> sources) {
    this.sources = sources.toArray(new Source[0]);
    heap = new Source[this.sources.length];
    for (int rank = 0; rank < heap.length; rank++) {
      this.sources[rank].rank = rank;
    }
  }

  public void seek(byte[] key) {
    backwards = false;
    size = 0;
    for (Source source : sources) {
      source.lastSkip = null;
      if (source.seek(key)) {
        heap[size++] = source;
      }
    }
    order();
  }

  /** Starts backwards from just before {@code key}, or from the end for null. */
  void seekBefore(byte @Nullable [] key) {
    backwards = true;
    size = 0;
    for (Source source : sources) {
      source.lastSkip = null;
      if (source.seekBefore(key)) {
        heap[size++] = source;
      }
    }
    order();
  }

  void release() {
    for (Source source : sources) {
      source.release();
    }
  }

  public boolean hasEntry() {
    return size > 0;
  }

  public EntryCursor entry() {
    return heap[0].entry;
  }

  Source source() {
    return heap[0];
  }

  /** False promises that the next entry has another key. */
  boolean keyMayRepeat() {
    long head = heap[0].head;
    return heap[0].entry.mayRepeatKeys()
        || (size > 1 && heap[1].head == head)
        || (size > 2 && heap[2].head == head);
  }

  public void advance() {
    Source top = heap[0];
    moved(backwards ? top.previous() : top.next());
  }

  /** Moves only the current entry's source on to {@code key}, or backwards to just before it. */
  void skipSourceTo(byte[] key) {
    moved(heap[0].skipTo(key, backwards));
  }

  private void moved(boolean onEntry) {
    if (!onEntry) {
      heap[0] = heap[--size];
    } else if (size > 1) {
      readHead(heap[0]);
    }
    if (size > 1) {
      sink(0);
    }
  }

  private void order() {
    for (int i = 0; i < size; i++) {
      readHead(heap[i]);
    }
    for (int i = size / 2 - 1; i >= 0; i--) {
      sink(i);
    }
  }

  private static void readHead(Source source) {
    EntryCursor entry = source.entry;
    source.head = Bytes.head(entry.keyBuffer(), 0, entry.keyLength()) ^ Long.MIN_VALUE;
  }

  private void sink(int from) {
    Source sinking = heap[from];
    int place = from;
    for (int child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && comesFirst(heap[child + 1], heap[child])) {
        child++;
      }
      if (comesFirst(sinking, heap[child])) {
        break;
      }
      heap[place] = heap[child];
      place = child;
    }
    if (place != from) {
      heap[place] = sinking;
    }
  }

  private boolean comesFirst(Source a, Source b) {
    if (a.head != b.head) {
      return (a.head < b.head) != backwards;
    }
    EntryCursor x = a.entry;
    EntryCursor y = b.entry;
    int order =
        Arrays.compareUnsigned(x.keyBuffer(), 0, x.keyLength(), y.keyBuffer(), 0, y.keyLength());
    return (order == 0 ? a.rank < b.rank : order < 0) != backwards;
  }
}
