package dev.ogive.table.internal.page;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.model.Position;
import java.util.Arrays;

/**
 * Takes a key's hash straight to its record. The XOR of three cells, as in a binary fuse filter
 * (Graf and Lemire, 2022), is a hint:
 *
 * <pre>
 * u32 = slot in the page | page number (pageBits) | place in the page, in 64ths (6)
 * </pre>
 *
 * <p>It stores no keys, so an absent key gets an arbitrary hint. A reader checks the record that a
 * hint names, and asks the model if that is another key's.
 */
public final class PointIndex {
  private static final int PLACE_BITS = 6;
  private static final int MAX_PAGE_BITS = 24;
  private static final int MAX_SEGMENT_BITS = 16;

  private final int[] cells;
  private final int segmentBits;
  private final int pageBits;

  private PointIndex(int[] cells, int segmentBits, int pageBits) {
    this.cells = cells;
    this.segmentBits = segmentBits;
    this.pageBits = pageBits;
  }

  public int hint(long hash) {
    return cells[cell(hash, 0)] ^ cells[cell(hash, 1)] ^ cells[cell(hash, 2)];
  }

  /** A hash has one cell in each of three neighbouring segments. */
  private int cell(long hash, int which) {
    int first = (int) (((hash >>> 32) * (cells.length - (2 << segmentBits))) >>> 32);
    int jitter = which == 0 ? 0 : (int) (hash >>> (32 - 16 * which)) & ((1 << segmentBits) - 1);
    return (first + (which << segmentBits)) ^ jitter;
  }

  /** The {@link Position} of the hinted record. Its page may not exist. */
  public long position(int hint) {
    return Position.of(hint & ((1 << (pageBits + PLACE_BITS)) - 1), PLACE_BITS);
  }

  public int slot(int hint) {
    return hint >>> (pageBits + PLACE_BITS);
  }

  public long memoryBytes() {
    return HeapSize.ofObject(12) + HeapSize.ofArray(cells.length, Integer.BYTES);
  }

  public static PointIndex read(ByteSource in) {
    int segmentBits = in.getU8();
    int pageBits = in.getU8();
    int[] cells = new int[in.getCount(Integer.BYTES)];
    MalformedException.check(
        pageBits <= MAX_PAGE_BITS
            && segmentBits <= MAX_SEGMENT_BITS
            && cells.length >= 3 << segmentBits
            && cells.length % (1 << segmentBits) == 0,
        "it has no such shape");
    Arrays.setAll(cells, i -> in.getInt());
    return new PointIndex(cells, segmentBits, pageBits);
  }

  /** Collects where keys went. A key that it cannot place only loses its short cut. */
  public static final class Builder {
    private static final int MAX_KEYS = 1 << 28;

    private long[] hashes = new long[64];
    private int[] places = new int[64];
    private char[] slots = new char[64];
    private int count;

    /**
     * Adds an entry {@code offset} bytes into its page. Of one key's versions, the first counts.
     */
    public void add(long hash, int page, int slot, int offset, int pageBytes) {
      if ((count > 0 && hashes[count - 1] == hash)
          || count == MAX_KEYS
          || page >= 1 << MAX_PAGE_BITS) {
        return;
      }
      if (count == hashes.length) {
        hashes = Arrays.copyOf(hashes, count + count / 2);
        places = Arrays.copyOf(places, hashes.length);
        slots = Arrays.copyOf(slots, hashes.length);
      }
      hashes[count] = hash;
      places[count] = page << PLACE_BITS | (int) (((long) offset << PLACE_BITS) / pageBytes);
      slots[count++] = (char) slot;
    }

    public void writeTo(ByteSink out) {
      // Small sets need short segments and more spare cells for peeling to get through.
      int keyBits = Integer.SIZE - Integer.numberOfLeadingZeros(count | 1);
      int segmentBits = Math.min(MAX_SEGMENT_BITS, keyBits * 4 / 7 + 1);
      double cellsPerKey = Math.min(1.4, Math.max(1.15, 0.9 + 5.0 / keyBits));
      int segments = Math.max(3, ((int) (count * cellsPerKey) >> segmentBits) + 1);
      int lastPage = count == 0 ? 0 : places[count - 1] >>> PLACE_BITS;
      int pageBits = Integer.SIZE - Integer.numberOfLeadingZeros(lastPage);
      PointIndex index = new PointIndex(new int[segments << segmentBits], segmentBits, pageBits);
      solve(index);
      out.putByte(segmentBits);
      out.putByte(pageBits);
      out.putVarint(index.cells.length);
      Arrays.stream(index.cells).forEach(out::putInt);
    }

    /** Peels off keys that have a cell to themselves, then sets those cells in reverse order. */
    private void solve(PointIndex index) {
      int[] sharers = new int[index.cells.length];
      int[] keysXored = new int[index.cells.length];
      for (int key = 0; key < count; key++) {
        for (int which = 0; which < 3; which++) {
          sharers[index.cell(hashes[key], which)]++;
          keysXored[index.cell(hashes[key], which)] ^= key;
        }
      }
      int[] lonely = new int[index.cells.length];
      int queued = 0;
      for (int cell = 0; cell < sharers.length; cell++) {
        if (sharers[cell] == 1) {
          lonely[queued++] = cell;
        }
      }
      int peeled = 0;
      for (int next = 0; next < queued; next++) {
        int cell = lonely[next];
        if (sharers[cell] == 1) {
          lonely[peeled++] = cell;
          int key = keysXored[cell];
          for (int which = 0; which < 3; which++) {
            int touched = index.cell(hashes[key], which);
            keysXored[touched] ^= touched == cell ? 0 : key;
            if (--sharers[touched] == 1) {
              lonely[queued++] = touched;
            }
          }
        }
      }
      while (peeled > 0) {
        int cell = lonely[--peeled];
        int key = keysXored[cell];
        int wanted = slots[key] << (index.pageBits + PLACE_BITS) | places[key];
        index.cells[cell] = wanted ^ index.hint(hashes[key]);
      }
    }
  }
}
