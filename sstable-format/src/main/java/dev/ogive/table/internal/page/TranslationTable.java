package dev.ogive.table.internal.page;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import java.util.Arrays;

/**
 * Maps a page number to its place in the file, in 2.25 bytes a page: a full offset for each group
 * of 32 pages, and a 16-bit step from it for each page. A group that spans too much for such steps
 * keeps full offsets. A few page numbers stand for runs of large values instead of pages.
 */
public final class TranslationTable {
  private static final int GROUP_SHIFT = 5;
  private static final int GROUP_PAGES = 1 << GROUP_SHIFT;

  /** A group's offset; or, if negative, the complement of its first index in wideOffsets. */
  private final long[] groups;

  private final char[] steps;
  private final long[] wideOffsets;
  private final int[] valueRuns;

  private TranslationTable(long[] offsets, int[] valueRuns) {
    this.valueRuns = valueRuns;
    steps = new char[offsets.length];
    groups = new long[(offsets.length + GROUP_PAGES - 1) >> GROUP_SHIFT];
    long[] wide = new long[offsets.length];
    int wideCount = 0;
    for (int group = 0; group < groups.length; group++) {
      int first = group << GROUP_SHIFT;
      int end = Math.min(offsets.length, first + GROUP_PAGES);
      boolean fits = (offsets[end - 1] - offsets[first]) / Block.ALIGNMENT <= Character.MAX_VALUE;
      groups[group] = fits ? offsets[first] : ~wideCount;
      for (int page = first; page < end; page++) {
        if (fits) {
          steps[page] = (char) ((offsets[page] - offsets[first]) / Block.ALIGNMENT);
        } else {
          wide[wideCount++] = offsets[page];
        }
      }
    }
    wideOffsets = Arrays.copyOf(wide, wideCount);
  }

  public int pageCount() {
    return steps.length - 1;
  }

  /** Where a page starts; for {@link #pageCount}, where the last one ends. */
  public long offset(int page) {
    long group = groups[page >> GROUP_SHIFT];
    return group >= 0
        ? group + (long) steps[page] * Block.ALIGNMENT
        : wideOffsets[(int) ~group + (page & (GROUP_PAGES - 1))];
  }

  /** Whether a page number has entries behind it, as opposed to nothing or large values. */
  public boolean hasEntries(int page) {
    return offset(page + 1) > offset(page) && Arrays.binarySearch(valueRuns, page) < 0;
  }

  public long memoryBytes() {
    return HeapSize.ofObject(16)
        + HeapSize.ofArray(groups.length, Long.BYTES)
        + HeapSize.ofArray(steps.length, Character.BYTES)
        + HeapSize.ofArray(wideOffsets.length, Long.BYTES)
        + HeapSize.ofArray(valueRuns.length, Integer.BYTES);
  }

  /** Reads a table whose pages must cover exactly {@code [start, end)} of the file. */
  public static TranslationTable read(ByteSource in, long start, long end) {
    long[] offsets = new long[in.getCount(1) + 1];
    int[] valueRuns = new int[offsets.length];
    int valueRunCount = 0;
    offsets[0] = start;
    for (int page = 0; page < offsets.length - 1; page++) {
      long entry = in.getVarint();
      long units = entry >>> 1;
      MalformedException.check(
          units <= (end - offsets[page]) / Block.ALIGNMENT, "a page ends past the data");
      offsets[page + 1] = offsets[page] + units * Block.ALIGNMENT;
      if ((entry & 1) != 0) {
        valueRuns[valueRunCount++] = page;
      }
    }
    MalformedException.check(offsets[offsets.length - 1] == end, "the pages end before the data");
    return new TranslationTable(offsets, Arrays.copyOf(valueRuns, valueRunCount));
  }

  /** Collects the lengths of pages as they are written. */
  public static final class Builder {
    private final ByteSink lengths = new ByteSink();
    private int pageCount;

    public void addPage(int bytes) {
      add((bytes / Block.ALIGNMENT) << 1);
    }

    public void addValueRun(long bytes) {
      add((bytes / Block.ALIGNMENT) << 1 | 1);
    }

    private void add(long entry) {
      lengths.putVarint(entry);
      pageCount = Math.incrementExact(pageCount);
    }

    public int pageCount() {
      return pageCount;
    }

    public void writeTo(ByteSink out) {
      out.putVarint(pageCount);
      out.put(lengths.array(), 0, lengths.size());
    }
  }
}
