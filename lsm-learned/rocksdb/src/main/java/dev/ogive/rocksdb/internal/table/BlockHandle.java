package dev.ogive.rocksdb.internal.table;

import dev.ogive.table.internal.bytes.ByteSource;

/** Where a block lies in a table. Its five-byte trailer follows, and is not counted. */
public record BlockHandle(long offset, long bytes) {
  /** One byte that names the compression, and a checksum. */
  public static final int TRAILER_BYTES = 5;

  static BlockHandle read(ByteSource source) {
    return new BlockHandle(source.getVarint(), source.getVarint());
  }

  /** The offset just past the trailer. */
  public long end() {
    return offset + bytes + TRAILER_BYTES;
  }
}
