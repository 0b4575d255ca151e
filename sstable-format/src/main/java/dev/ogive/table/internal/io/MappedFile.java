package dev.ogive.table.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A whole file of any size, mapped for reading. A buffer holds less than 2 GiB, so one starts at
 * every GiB and overlaps the next: anything well under 1 GiB lies whole in the one it starts in.
 */
public final class MappedFile implements AutoCloseable {
  private static final int REGION_SHIFT = 30;

  /** Java 22 and later refuse a buffer of the last few lengths below 2 GiB. */
  private static final int MAX_REGION_BYTES = Integer.MAX_VALUE - 63;

  private final List<Mapping> mappings = new ArrayList<>(1);
  private final ByteBuffer[] regions;
  private final AtomicBoolean closed = new AtomicBoolean();

  /** Throws if the {@link MappingBudget} is spent, or the system refuses. */
  public MappedFile(ReadableFile file, long size) throws IOException {
    regions = new ByteBuffer[(int) ((size - 1) >> REGION_SHIFT) + 1];
    if (!MappingBudget.tryTake(regions.length)) {
      throw new IOException("this process has mapped as many files as it safely can");
    }
    boolean complete = false;
    try {
      for (int i = 0; i < regions.length; i++) {
        long start = (long) i << REGION_SHIFT;
        mappings.add(file.map(start, (int) Math.min(size - start, MAX_REGION_BYTES)));
        regions[i] = mappings.get(i).bytes();
      }
      complete = true;
    } finally {
      if (!complete) {
        close();
      }
    }
  }

  /** Returns null if the file cannot be mapped. The caller then reads it by position. */
  public static @Nullable MappedFile tryMap(ReadableFile file, long size) {
    try {
      return new MappedFile(file, size);
    } catch (IOException refused) {
      return null;
    }
  }

  /** Copies up to 1 GiB to the heap, as {@link MappedBytes#copy} does. */
  public void read(long offset, byte[] into, int at, int length) throws IOException {
    MappedBytes.copy(region(offset), positionOf(offset), into, at, length);
  }

  /** The buffer that holds what starts at {@code offset}. Touch it only by MappedBytes. */
  public ByteBuffer region(long offset) {
    return regions[(int) (offset >>> REGION_SHIFT)];
  }

  /** Where {@code offset} is in its {@link #region}. */
  public static int positionOf(long offset) {
    return (int) offset & ((1 << REGION_SHIFT) - 1);
  }

  /** Unmaps, with the caveat of {@link Mapping#close}. */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      mappings.forEach(Mapping::close);
      MappingBudget.giveBack(regions.length);
    }
  }
}
