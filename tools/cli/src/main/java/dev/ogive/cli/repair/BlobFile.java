package dev.ogive.cli.repair;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.ogive.table.CorruptionException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Checks every byte of a file in which RocksDB keeps large values. Numbers are little-endian.
 *
 * <pre>
 * header  magic u32, version u32, column family u32, flags u8, compression u8, 16 zeros
 * record  key bytes u64, value bytes u64, expiry u64, CRC of these u32, CRC of the rest u32,
 *         key, value
 * footer  magic u32, records u64, 16 zeros, CRC of these u32
 * </pre>
 */
final class BlobFile {
  private static final int MAGIC = 0x00248f37;
  private static final int VERSION = 1;
  private static final int HEADER_BYTES = 30;
  private static final int RECORD_HEAD_BYTES = 32;
  private static final int FOOTER_BYTES = 32;
  private static final int CRC_MASK_DELTA = 0xa282ead8;
  private static final int CHUNK_BYTES = 64 << 10;

  /** The header has no checksum, so it is compared with what a table says of the file. */
  record Header(int familyId, byte compression) {}

  private final Path path;
  private final InputStream in;
  private long offset;

  private BlobFile(Path path, InputStream in) {
    this.path = path;
    this.in = in;
  }

  /** Returns the number of values. */
  static long verify(Path path, @Nullable Header expected) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path), CHUNK_BYTES)) {
      BlobFile file = new BlobFile(path, in);
      file.checkHeader(expected);
      long footerOffset = Files.size(path) - FOOTER_BYTES;
      long records = 0;
      for (; file.offset < footerOffset; records++) {
        file.checkRecord();
      }
      file.checkFooter(records);
      return records;
    }
  }

  private void checkHeader(@Nullable Header expected) throws IOException {
    ByteBuffer bytes = read(HEADER_BYTES);
    boolean known = bytes.getInt() == MAGIC && bytes.getInt() == VERSION;
    int familyId = bytes.getInt();
    byte flags = bytes.get();
    Header found = new Header(familyId, bytes.get());
    boolean plain = flags == 0 && bytes.getLong() == 0 && bytes.getLong() == 0;
    if (!known || !plain || (expected != null && !expected.equals(found))) {
      throw new CorruptionException(path, "header", 0, "it is not what RocksDB wrote");
    }
  }

  private void checkRecord() throws IOException {
    long start = offset;
    ByteBuffer head = read(RECORD_HEAD_BYTES);
    checkCrc(crcOf(head, 24), head.getInt(24), "record", start);
    CRC32C crc = new CRC32C();
    for (long left = head.getLong() + head.getLong(); left > 0; left -= CHUNK_BYTES) {
      crc.update(read((int) Math.min(left, CHUNK_BYTES)));
    }
    checkCrc(crc, head.getInt(28), "record", start);
  }

  private void checkFooter(long records) throws IOException {
    long start = offset;
    ByteBuffer footer = read(FOOTER_BYTES);
    checkCrc(crcOf(footer, 28), footer.getInt(28), "footer", start);
    if (footer.getInt() != MAGIC || footer.getLong() != records) {
      throw new CorruptionException(path, "footer", start, "it does not match the records");
    }
  }

  private static CRC32C crcOf(ByteBuffer bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes.slice(0, length));
    return crc;
  }

  private void checkCrc(CRC32C crc, int stored, String part, long start) {
    if (Integer.rotateRight((int) crc.getValue(), 15) + CRC_MASK_DELTA != stored) {
      throw new CorruptionException(path, part, start, "its checksum does not match");
    }
  }

  private ByteBuffer read(int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    offset += bytes.length;
    if (bytes.length < length) {
      throw new CorruptionException(path, "end", offset, "the file is cut short");
    }
    return ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
  }
}
