package dev.ogive.rocksdb.internal.table;

import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The last 53 bytes of a block-based table.
 *
 * <pre>
 * versions 2 to 5:  checksum type | metaindex handle, index handle, padding | version | magic
 * versions 6 and 7: checksum type | marker, checksum, salt, metaindex size, padding | version | magic
 * </pre>
 *
 * From version 6 the metaindex ends at the footer and holds the index's handle, and every checksum
 * is shifted by the salt and the block's offset, so that a misplaced block fails it.
 */
record Footer(
    int formatVersion,
    BlockChecksum checksum,
    int salt,
    BlockHandle metaindex,
    @Nullable BlockHandle index) {
  static final int BYTES = 53;

  private static final long MAGIC = 0x88e241b785f4cff7L;
  private static final Map<Long, String> OTHER_FORMATS =
      Map.of(
          0xdb4775248b80fb57L, "LevelDB's table format (format_version 0)",
          0x8242229663bf9564L, "RocksDB's PlainTable format",
          0x4f3418eb7a8f13b8L, "RocksDB's PlainTable format",
          0x926789d0c5f17873L, "RocksDB's CuckooTable format");
  private static final int MIN_VERSION = 2;
  private static final int FIRST_SALTED_VERSION = 6;
  private static final int MAX_VERSION = 7;
  private static final int MARKER = 0x007a003e;
  private static final int CHECKSUM_AT = 5;
  private static final int VERSION_AT = 41;

  /** Whether a file that ends with these eight bytes is one of RocksDB's, readable or not. */
  static boolean isMagic(long magic) {
    return magic == MAGIC || OTHER_FORMATS.containsKey(magic);
  }

  static Footer parse(byte[] bytes, long offset) {
    String otherFormat = OTHER_FORMATS.get(Bytes.getLong(bytes, BYTES - Long.BYTES));
    if (otherFormat != null) {
      throw new UnknownFeatureException(otherFormat);
    }
    int version = Bytes.getInt(bytes, VERSION_AT);
    if (version < MIN_VERSION || version > MAX_VERSION) {
      throw new UnknownFeatureException("format_version " + Integer.toUnsignedString(version));
    }
    ByteSource source = new ByteSource(bytes, 0, VERSION_AT);
    BlockChecksum checksum = BlockChecksum.withCode(source.getU8());
    if (version < FIRST_SALTED_VERSION) {
      return new Footer(version, checksum, 0, BlockHandle.read(source), BlockHandle.read(source));
    }

    MalformedException.check(source.getInt() == MARKER, "its marker is wrong");
    int stored = source.getInt();
    int salt = source.getInt();
    long metaindexBytes = Integer.toUnsignedLong(source.getInt());
    BlockHandle metaindex =
        new BlockHandle(offset - BlockHandle.TRAILER_BYTES - metaindexBytes, metaindexBytes);
    Footer footer = new Footer(version, checksum, salt, metaindex, null);
    byte[] summed = bytes.clone();
    Bytes.putInt(summed, CHECKSUM_AT, 0);
    MalformedException.check(
        stored == footer.checksumOf(summed, BYTES, offset), "its checksum does not match");
    if (Bytes.getLong(bytes, VERSION_AT - Long.BYTES) != 0) {
      throw new UnknownFeatureException("a footer feature newer than RocksDB 11.8");
    }
    return footer;
  }

  /** Whether a block of this length, with its trailer, has the right checksum for its place. */
  boolean accepts(byte[] block, int length, long offset) {
    int summedBytes = length - Integer.BYTES;
    return checksum == BlockChecksum.NONE
        || Bytes.getInt(block, summedBytes) == checksumOf(block, summedBytes, offset);
  }

  private int checksumOf(byte[] bytes, int length, long offset) {
    int shift = salt == 0 ? 0 : salt ^ ((int) offset + (int) (offset >>> 32));
    return checksum.of(bytes, length) + shift;
  }
}
