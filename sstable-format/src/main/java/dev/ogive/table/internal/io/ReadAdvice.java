package dev.ogive.table.internal.io;

import dev.ogive.table.internal.bytes.PerThread;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;

/**
 * Keeps a random read of a mapping from fetching more than it needs. A fault on an evicted page
 * makes Linux read all around it, up to megabytes, and Java cannot turn that off. It can ask for a
 * range beforehand, but at the cost of a system call. So readers ask for what they have never
 * touched, and for everything while reads are seen to reach the disk.
 */
public final class ReadAdvice {
  /** Slower than any read from memory, and about the least that one from a disk takes. */
  private static final long DISK_NANOS = 20_000;

  /** Asking pays while more than one read in this many is slow. An interrupt slows fewer. */
  private static final int QUICK_READS_PER_SLOW_ONE = 256;

  private static final int QUICK_READS_UNTIL_WARM = 1024;

  private static final PerThread<byte[]> SAMPLE =
      new PerThread<>(() -> new byte[MappedBytes.MIN_BULK_BYTES]);

  /** Races only move the moment at which the mode changes. */
  private int quickReadsLeft;

  /** Whether a recent read went to the disk. */
  public boolean isCold() {
    return quickReadsLeft > 0;
  }

  /** Brings just this range into memory. */
  public void fetch(ByteBuffer mapping, int at, int length) {
    if (mapping instanceof MappedByteBuffer mapped) {
      try {
        MappedBytes.access(() -> load(mapped.slice(at, length)));
      } catch (IOException | UncheckedIOException failed) {
        // This was only advice. The read that follows reports any failure that matters.
      }
    }
  }

  /** Times no allocation, whose own page faults would look like reads from the disk. */
  private void load(MappedByteBuffer range) {
    long started = System.nanoTime();
    range.load();
    took(System.nanoTime() - started);
  }

  /** Reads a few bytes, to learn whether pages that were once in memory are being evicted. */
  public void sample(ByteBuffer mapping, int at) {
    byte[] bytes = SAMPLE.get();
    long started = System.nanoTime();
    try {
      MappedBytes.copy(
          mapping,
          Math.min(at & -Long.BYTES, mapping.limit() - bytes.length),
          bytes,
          0,
          bytes.length);
    } catch (IOException failed) {
      return; // The read that follows reports it.
    }
    long nanos = System.nanoTime() - started;
    if (nanos > DISK_NANOS) {
      took(nanos);
    }
  }

  void took(long nanos) {
    if (nanos > DISK_NANOS) {
      quickReadsLeft = Math.min(quickReadsLeft + QUICK_READS_PER_SLOW_ONE, QUICK_READS_UNTIL_WARM);
    } else if (quickReadsLeft > 0) {
      quickReadsLeft--;
    }
  }
}
