package dev.ogive.internal.log;

import dev.ogive.table.internal.bytes.Bytes;

/**
 * The layout of a log file. docs/store-format.md has the rules for reading one.
 *
 * <pre>
 * log    = magic:8  version:u32  crc:u32  record*  zeros
 * record = checksum:u32  length:u32  sequence:u64  operations:length
 * </pre>
 *
 * A record without operations is a sync mark: every write up to its sequence was on disk before the
 * mark was written. Marks tell damage to synced data from what a power loss may leave.
 */
public final class LogFormat {
  public static final int FILE_HEADER_BYTES = 16;
  public static final int RECORD_HEADER_BYTES = 16;

  static final byte[] MAGIC = {'O', 'G', 'I', 'V', 'E', 'L', 'O', 'G'};
  static final int VERSION = 1;
  static final int VERSION_OFFSET = 8;
  static final int HEADER_CRC_OFFSET = 12;
  static final int LENGTH_OFFSET = 4;
  static final int SEQUENCE_OFFSET = 8;

  private LogFormat() {}

  public static byte[] fileHeader() {
    byte[] header = new byte[FILE_HEADER_BYTES];
    System.arraycopy(MAGIC, 0, header, 0, MAGIC.length);
    Bytes.putInt(header, VERSION_OFFSET, VERSION);
    Bytes.putInt(header, HEADER_CRC_OFFSET, crc(header, 0, HEADER_CRC_OFFSET));
    return header;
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
