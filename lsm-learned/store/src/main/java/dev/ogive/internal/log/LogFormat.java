package dev.ogive.internal.log;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import java.util.Arrays;

/**
 * The layout of a log file. docs/store-format.md has the rules for reading one.
 *
 * <pre>
 * log    = magic:8  version:u32  crc:u32  chain:u64  crc:u32  mark  record*  zeros
 * record = checksum:u32  length:u32  sequence:u64  operations:length
 * </pre>
 *
 * A record without operations is a sync mark: every write up to its sequence was on disk before the
 * mark was written. Marks tell lost synced writes from what a power loss may leave. The one mark is
 * rewritten in place, at the start, where it outlives a cut through the rest of the file. Format 1
 * has no chain, and has its marks among the records.
 */
public final class LogFormat {
  public static final int RECORD_HEADER_BYTES = 16;

  /** The magic number, the version and their checksum, which every format starts with. */
  public static final int PREAMBLE_BYTES = 16;

  public static final int MARK_OFFSET = PREAMBLE_BYTES + Long.BYTES + Integer.BYTES;
  public static final int FILE_HEADER_BYTES = MARK_OFFSET + RECORD_HEADER_BYTES;

  static final byte[] MAGIC = {'O', 'G', 'I', 'V', 'E', 'L', 'O', 'G'};
  static final int VERSION = 2;
  static final int VERSION_OFFSET = 8;
  static final int LENGTH_OFFSET = 4;
  static final int SEQUENCE_OFFSET = 8;

  private LogFormat() {}

  /** The header of a log that was never synced. Zeros hold the place of its mark. */
  public static byte[] fileHeader(long chain) {
    ByteSink header = new ByteSink();
    header.put(MAGIC, 0, MAGIC.length);
    header.putInt(VERSION);
    header.putInt(crc(header.array(), 0, header.size()));
    header.putLong(chain);
    header.putInt(crc(header.array(), PREAMBLE_BYTES, Long.BYTES));
    return Arrays.copyOf(header.toArray(), FILE_HEADER_BYTES);
  }

  static byte[] mark(long sequence, long log) {
    byte[] mark = new byte[RECORD_HEADER_BYTES];
    seal(mark, 0, sequence, log, MARK_OFFSET);
    return mark;
  }

  /** Fills in the header of a record with {@code length} bytes of operations. */
  public static void seal(byte[] record, int length, long sequence, long log, long position) {
    Bytes.putInt(record, LENGTH_OFFSET, length);
    Bytes.putLong(record, SEQUENCE_OFFSET, sequence);
    int crc = crc(record, LENGTH_OFFSET, RECORD_HEADER_BYTES - LENGTH_OFFSET + length);
    Bytes.putInt(record, 0, crc ^ salt(log, position));
  }

  /** Ties a record to its place, so that a copy of one inside a value is not taken for one. */
  static int salt(long log, long position) {
    return (int) (log * 0x9E3779B1L + position);
  }

  static int crc(byte[] bytes, int offset, int length) {
    return Bytes.checksum(bytes, offset, offset + length);
  }
}
