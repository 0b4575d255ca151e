package dev.ogive.table.internal.page;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;

/**
 * Tells a table's own pages from those of any other. A <i>stamp</i> is a hash of all that one
 * partition holds. Each of its pages repeats it, and the checksums of its records depend on it.
 * Readers keep the stamps on the heap, so they notice when another table's bytes take the place of
 * their file's. Unlike a random id, this leaves equal input giving equal files.
 */
public final class Stamps {
  /** What the pages of format 1 count as having. No real stamp has this value. */
  public static final int NO_STAMP = 0;

  public static final Stamps NONE = new Stamps(new long[1], new int[] {NO_STAMP});

  /** The file offset at which each partition's pages start. */
  private final long[] starts;

  private final int[] stamps;

  private Stamps(long[] starts, int[] stamps) {
    this.starts = starts;
    this.stamps = stamps;
  }

  /** Reads to the end of the input. */
  public static Stamps read(ByteSource in) {
    int count = in.remaining() / (Long.BYTES + Integer.BYTES);
    Stamps read = new Stamps(new long[count], new int[count]);
    for (int i = 0; i < count; i++) {
      read.starts[i] = in.getLong();
      read.stamps[i] = in.getInt();
    }
    return count == 0 ? NONE : read;
  }

  /** Appends the next partition's stamp, made from a hash of its contents, and returns it. */
  public static int append(ByteSink out, long start, int hash) {
    int stamp = hash == NO_STAMP ? 1 : hash;
    out.putLong(start);
    out.putInt(stamp);
    return stamp;
  }

  /** The stamp of the page that holds a file offset. */
  public int at(long offset) {
    int low = 0;
    for (int left = starts.length; left > 1; left -= left >>> 1) {
      int middle = low + (left >>> 1);
      // Arithmetic, because a branch here would be mispredicted half of the time.
      low += (left >>> 1) & (int) ((starts[middle] - offset - 1) >> 63);
    }
    return stamps[low];
  }

  public long memoryBytes() {
    return HeapSize.ofArray(starts.length, Long.BYTES)
        + HeapSize.ofArray(stamps.length, Integer.BYTES);
  }
}
