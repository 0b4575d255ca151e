package dev.ogive.internal.log;

import static dev.ogive.internal.log.LogFormat.LENGTH_OFFSET;
import static dev.ogive.internal.log.LogFormat.RECORD_HEADER_BYTES;
import static dev.ogive.internal.log.LogFormat.SEQUENCE_OFFSET;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.entry.Limits;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.ObjLongConsumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Reads the intact records at the start of one log file, which may still be growing. It holds one
 * operation at a time in memory, however large a batch is.
 */
public final class LogReader {
  private static final int WINDOW_BYTES = 256 << 10;

  private final ReadableFile file;
  private final Path path;
  private final long number;
  private final byte[] start;
  private final @Nullable LogHeader header;
  private final long fileBytes;
  private final CRC32C crc = new CRC32C();
  private byte[] window = {};
  private long windowStart;
  private int windowLength;

  /** Where the current record ends, and the next one starts. */
  private long position;

  private int length;
  private long sequence;
  private long syncedSequencePassed;

  public LogReader(ReadableFile file, Path path, long number) throws IOException {
    this.file = file;
    this.path = path;
    this.number = number;
    start = readStart(file);
    header = LogHeader.parse(start, path, number);
    // After the header, so that the file holds all that a live writer's mark vouches for.
    fileBytes = file.size();
    position = header == null ? 0 : header.bytes();
  }

  private static byte[] readStart(ReadableFile file) throws IOException {
    byte[] start = new byte[(int) Math.min(file.size(), LogFormat.FILE_HEADER_BYTES)];
    file.read(0, start, 0, start.length);
    return start;
  }

  /** Whether the header is intact and names another chain than this one. */
  public boolean isOutside(long chain) {
    return header != null && header.chain() != chain;
  }

  /**
   * Moves to the next batch. Returns false at the first thing that is not an intact record; a later
   * call reads that place afresh.
   */
  public boolean next() throws IOException {
    while (header != null && loadRecord(position)) {
      position += RECORD_HEADER_BYTES + length;
      if (length > 0) {
        return true;
      }
      syncedSequencePassed = Math.max(syncedSequencePassed, sequence);
    }
    forgetWindow();
    return false;
  }

  /** The sequence of the batch's first operation. */
  public long sequence() {
    return sequence;
  }

  /**
   * Hands each operation of the batch to {@code sink} with its sequence, and returns their number.
   * A large batch is read from the file a second time, so its checksum is checked again. If that
   * fails, what the sink was given must not be used.
   */
  public int readOperations(ObjLongConsumer<OperationReader> sink) throws IOException {
    int expectedCrc = startChecksum(position - length - RECORD_HEADER_BYTES);
    int count = 0;
    for (long at = position - length; at < position; count++) {
      MalformedException.check(count < Operations.MAX_COUNT, "it has too many operations");
      int known = (int) Math.min(position - at, OperationReader.MAX_BYTES_BEFORE_VALUE);
      int offset = load(at, known);
      int bytes = OperationReader.lengthOfFirst(window, offset, offset + known);
      MalformedException.check(bytes <= position - at, "an operation runs past its end");
      offset = load(at, bytes);
      crc.update(window, offset, bytes);
      OperationReader operation = new OperationReader(window, offset, offset + bytes);
      operation.next();
      sink.accept(operation, sequence + count);
      at += bytes;
    }
    MalformedException.check((int) crc.getValue() == expectedCrc, "it changed while it was read");
    return count;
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

  /** The highest sequence that a sync mark in the header, or past the records read, vouches for. */
  public long syncedSequenceElsewhere() throws IOException {
    if (header != null && !header.hasMarksAmongRecords()) {
      return header.syncedSequence();
    }
    long synced = 0;
    for (long at = position; at <= fileBytes - RECORD_HEADER_BYTES; at++) {
      int offset = load(at, RECORD_HEADER_BYTES);
      long marked = Bytes.getLong(window, offset + SEQUENCE_OFFSET);
      if (Bytes.getInt(window, offset + LENGTH_OFFSET) == 0
          && marked > synced
          && marked <= Limits.MAX_SEQUENCE
          && loadRecord(at)) {
        synced = marked;
      }
    }
    forgetWindow();
    // A live writer may have started the log since it was opened, when it had no writes to lose.
    boolean startedSince = header == null && LogHeader.parse(readStart(file), path, number) != null;
    return startedSince ? 0 : synced;
  }

  public void checkNotForeign() {
    if (LogHeader.isForeign(start)) {
      throw new ForeignFileException(path, "an Ogive log");
    }
  }

  private boolean loadRecord(long at) throws IOException {
    long room = fileBytes - at - RECORD_HEADER_BYTES;
    if (room < 0) {
      return false;
    }
    int expectedCrc = startChecksum(at);
    int offset = load(at, RECORD_HEADER_BYTES);
    int claimed = Bytes.getInt(window, offset + LENGTH_OFFSET);
    long claimedSequence = Bytes.getLong(window, offset + SEQUENCE_OFFSET);
    if (claimed < 0 || claimed > Math.min(room, Operations.MAX_BYTES)) {
      return false;
    }
    // In pieces, so that no length is trusted with an allocation before its checksum holds.
    long end = at + RECORD_HEADER_BYTES + claimed;
    for (long from = at + RECORD_HEADER_BYTES; from < end; from += WINDOW_BYTES) {
      int piece = (int) Math.min(WINDOW_BYTES, end - from);
      int pieceOffset = load(from, piece);
      crc.update(window, pieceOffset, piece);
    }
    if ((int) crc.getValue() != expectedCrc) {
      return false;
    }
    length = claimed;
    sequence = claimedSequence;
    return true;
  }

  /** Feeds a record's header to the checksum, and returns what the whole record must come to. */
  private int startChecksum(long at) throws IOException {
    int offset = load(at, RECORD_HEADER_BYTES);
    crc.reset();
    crc.update(window, offset + LENGTH_OFFSET, RECORD_HEADER_BYTES - LENGTH_OFFSET);
    return Bytes.getInt(window, offset) ^ LogFormat.salt(number, at);
  }

  /** Brings bytes of the file into the window, and returns their offset there. */
  private int load(long from, int count) throws IOException {
    if (from < windowStart || from + count > windowStart + windowLength) {
      int wanted = (int) Math.min(Math.max(count, WINDOW_BYTES), fileBytes - from);
      if (window.length < wanted) {
        forgetWindow();
        window = new byte[wanted];
      }
      file.read(from, window, 0, wanted);
      windowStart = from;
      windowLength = wanted;
    }
    return (int) (from - windowStart);
  }

  private void forgetWindow() {
    window = new byte[0];
    windowLength = 0;
  }
}
