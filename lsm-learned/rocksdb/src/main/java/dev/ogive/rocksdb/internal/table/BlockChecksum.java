package dev.ogive.rocksdb.internal.table;

import com.dynatrace.hash4j.hashing.Hashing;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import net.jpountz.xxhash.XXHashFactory;

/** RocksDB's checksum types, in the order of their codes. */
public enum BlockChecksum {
  NONE,
  CRC32C,
  XXHASH,
  XXHASH64,
  XXH3;

  private static final int CRC_MASK_DELTA = 0xa282ead8;
  private static final int LAST_BYTE_PRIME = 0x6b9083d9;

  static BlockChecksum withCode(int code) {
    if (code >= values().length) {
      throw new UnknownFeatureException("checksum type " + code);
    }
    return values()[code];
  }

  /** The checksum of the first {@code length} bytes, of which there is at least one. */
  int of(byte[] bytes, int length) {
    return switch (this) {
      case NONE -> 0;
      case CRC32C -> maskedCrc(bytes, length);
      case XXHASH -> XXHashFactory.safeInstance().hash32().hash(bytes, 0, length, 0);
      case XXHASH64 -> (int) XXHashFactory.safeInstance().hash64().hash(bytes, 0, length, 0);
      case XXH3 ->
          (int) Hashing.xxh3_64().hashBytesToLong(bytes, 0, length - 1)
              ^ ((bytes[length - 1] & 0xFF) * LAST_BYTE_PRIME);
    };
  }

  private static int maskedCrc(byte[] bytes, int length) {
    var crc = new java.util.zip.CRC32C();
    crc.update(bytes, 0, length);
    return Integer.rotateRight((int) crc.getValue(), 15) + CRC_MASK_DELTA;
  }
}
