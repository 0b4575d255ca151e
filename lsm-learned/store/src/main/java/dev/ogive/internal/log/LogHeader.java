package dev.ogive.internal.log;

import static dev.ogive.internal.log.LogFormat.FILE_HEADER_BYTES;
import static dev.ogive.internal.log.LogFormat.MAGIC;
import static dev.ogive.internal.log.LogFormat.MARK_OFFSET;
import static dev.ogive.internal.log.LogFormat.PREAMBLE_BYTES;

import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.bytes.Bytes;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The intact start of a log.
 *
 * @param bytes where the records start
 * @param chain 0 in format 1
 * @param syncedSequence what the mark in the header says, or 0 if there is none or it is torn
 */
record LogHeader(int bytes, long chain, long syncedSequence) {
  /** Takes as much of a header as the file has. Returns null if it is torn or damaged. */
  static @Nullable LogHeader parse(byte[] start, Path file, long number) {
    if (!endsWithChecksum(start, 0, PREAMBLE_BYTES)
        || !Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      return null;
    }
    int version = Bytes.getInt(start, LogFormat.VERSION_OFFSET);
    if (version == 1) {
      return new LogHeader(PREAMBLE_BYTES, 0, 0);
    }
    if (version != LogFormat.VERSION) {
      throw new UnsupportedFormatException(file, "log format " + Integer.toUnsignedString(version));
    }
    if (start.length < FILE_HEADER_BYTES || !endsWithChecksum(start, PREAMBLE_BYTES, MARK_OFFSET)) {
      return null;
    }
    byte[] mark = Arrays.copyOfRange(start, MARK_OFFSET, FILE_HEADER_BYTES);
    long synced = Bytes.getLong(mark, LogFormat.SEQUENCE_OFFSET);
    boolean marked = Arrays.equals(mark, LogFormat.mark(synced, number));
    return new LogHeader(
        FILE_HEADER_BYTES, Bytes.getLong(start, PREAMBLE_BYTES), marked ? synced : 0);
  }

  private static boolean endsWithChecksum(byte[] bytes, int from, int to) {
    int end = to - Integer.BYTES;
    return to <= bytes.length && Bytes.getInt(bytes, end) == Bytes.checksum(bytes, from, end);
  }

  /** Whether the first bytes are neither the magic number nor a part-written one. */
  static boolean isForeign(byte[] start) {
    return IntStream.range(0, Math.min(start.length, MAGIC.length))
        .anyMatch(i -> start[i] != 0 && start[i] != MAGIC[i]);
  }

  /** Format 1 appends a mark after each sync. */
  boolean hasMarksAmongRecords() {
    return bytes == PREAMBLE_BYTES;
  }
}
