package dev.ogive.internal.log;

import static dev.ogive.internal.log.LogFormat.FILE_HEADER_BYTES;
import static dev.ogive.internal.log.LogFormat.LENGTH_OFFSET;
import static dev.ogive.internal.log.LogFormat.RECORD_HEADER_BYTES;
import static dev.ogive.internal.log.LogFormat.SEQUENCE_OFFSET;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.entry.Limits;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/** Reads the intact records at the start of one log file, which may still be growing. */
public final class LogReader {
  private static final int WINDOW_BYTES = 256 << 10;

  private final ReadableFile file;
  private final Path path;
  private final long number;
  private final long fileBytes;
  private byte[] window = {};
  private long windowStart;
  private int windowLength;
  private long position;
  private int recordOffset;
  private int length;
  private long syncedSequencePassed;

  public LogReader(ReadableFile file, Path path, long number) throws IOException {
    this.file = file;
    this.path = path;
    this.number = number;
    fileBytes = file.size();
  }

  /**
   * Moves to the next batch. Returns false at the first thing that is not an intact record; a later
   * call reads that place afresh.
   */
  public boolean next() throws IOException {
    if (position == 0 && hasIntactHeader()) {
      position = FILE_HEADER_BYTES;
    }
    while (position > 0 && loadRecord(position)) {
      position += RECORD_HEADER_BYTES + length;
      if (length > 0) {
        return true;
      }
      syncedSequencePassed = Math.max(syncedSequencePassed, sequence());
    }
    windowLength = 0;
    return false;
  }

  /** The sequence of the batch's first operation. */
  public long sequence() {
    return Bytes.getLong(window, recordOffset + SEQUENCE_OFFSET);
  }

  public OperationReader operations() {
    int from = recordOffset + RECORD_HEADER_BYTES;
    return new OperationReader(window, from, from + length);
  }

  /** An error that names the current batch. */
  public CorruptionException badBatch(String problem) {
    return new CorruptionException(
        path, "log record", position - length - RECORD_HEADER_BYTES, problem);
  }

  /** An error that names the place where {@link #next} stopped. */
  public CorruptionException badTail(String problem) {
    return new CorruptionException(
        path, position == 0 ? "log header" : "log record", position, problem);
  }

  /** The highest sequence in any sync mark among the records read, or 0. */
  public long syncedSequencePassed() {
    return syncedSequencePassed;
  }

  /** The highest sequence in any sync mark that lies past the records read, or 0. */
  public long syncedSequenceInTail() throws IOException {
    long synced = 0;
    for (long at = position; at <= fileBytes - RECORD_HEADER_BYTES; at++) {
      int offset = load(at, RECORD_HEADER_BYTES);
      long sequence = Bytes.getLong(window, offset + SEQUENCE_OFFSET);
      if (Bytes.getInt(window, offset + LENGTH_OFFSET) == 0
          && sequence > synced
          && sequence <= Limits.MAX_SEQUENCE
          && loadRecord(at)) {
        synced = sequence;
      }
    }
    windowLength = 0;
    return synced;
  }

  /** Refuses a file whose start is neither the magic number nor a part-written one. */
  public void checkNotForeign() throws IOException {
    int present = (int) Math.min(fileBytes, LogFormat.MAGIC.length);
    int offset = load(0, present);
    for (int i = 0; i < present; i++) {
      if (window[offset + i] != 0 && window[offset + i] != LogFormat.MAGIC[i]) {
        throw new ForeignFileException(path, "an Ogive log");
      }
    }
  }

  private boolean hasIntactHeader() throws IOException {
    if (fileBytes < FILE_HEADER_BYTES) {
      return false;
    }
    int offset = load(0, FILE_HEADER_BYTES);
    if (Bytes.getLong(window, offset) != Bytes.getLong(LogFormat.MAGIC, 0)
        || Bytes.getInt(window, offset + LogFormat.HEADER_CRC_OFFSET)
            != LogFormat.crc(window, offset, LogFormat.HEADER_CRC_OFFSET)) {
      return false;
    }
    int version = Bytes.getInt(window, offset + LogFormat.VERSION_OFFSET);
    if (version != LogFormat.VERSION) {
      throw new UnsupportedFormatException(path, "log format " + Integer.toUnsignedString(version));
    }
    return true;
  }

  private boolean loadRecord(long at) throws IOException {
    long room = fileBytes - at - RECORD_HEADER_BYTES;
    if (room < 0) {
      return false;
    }
    int offset = load(at, RECORD_HEADER_BYTES);
    int expectedCrc = Bytes.getInt(window, offset) ^ LogFormat.salt(number, at);
    int claimed = Bytes.getInt(window, offset + LENGTH_OFFSET);
    if (claimed < 0 || claimed > Math.min(room, Operations.MAX_BYTES)) {
      return false;
    }
    // In pieces, so that no length is trusted with an allocation before its checksum holds.
    CRC32C crc = new CRC32C();
    long end = at + RECORD_HEADER_BYTES + claimed;
    for (long from = at + LENGTH_OFFSET; from < end; from += WINDOW_BYTES) {
      int piece = (int) Math.min(WINDOW_BYTES, end - from);
      int pieceOffset = load(from, piece);
      crc.update(window, pieceOffset, piece);
    }
    if ((int) crc.getValue() != expectedCrc) {
      return false;
    }
    length = claimed;
    recordOffset = load(at, RECORD_HEADER_BYTES + claimed);
    return true;
  }

  /** Brings bytes of the file into the window, and returns their offset there. */
  private int load(long from, int count) throws IOException {
    if (from < windowStart || from + count > windowStart + windowLength) {
      int wanted = (int) Math.min(Math.max(count, WINDOW_BYTES), fileBytes - from);
      if (window.length < wanted) {
        window = new byte[wanted];
      }
      file.read(from, window, 0, wanted);
      windowStart = from;
      windowLength = wanted;
    }
    return (int) (from - windowStart);
  }
}
