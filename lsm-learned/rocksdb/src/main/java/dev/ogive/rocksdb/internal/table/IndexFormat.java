package dev.ogive.rocksdb.internal.table;

import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import java.util.ArrayList;
import java.util.List;

/** How a table's index blocks are encoded. Only its properties tell. */
record IndexFormat(
    boolean partitioned, boolean hasUserKeys, boolean hasDeltaValues, boolean hasFirstKeys) {
  private static final int PARTITIONED = 2;
  private static final int WITH_FIRST_KEYS = 3;

  static IndexFormat of(RocksProperties properties) {
    long type = properties.fixed("rocksdb.block.based.table.index.type");
    if (type < 0 || type > WITH_FIRST_KEYS) {
      throw new UnknownFeatureException("index type " + type);
    }
    return new IndexFormat(
        type == PARTITIONED,
        properties.number("rocksdb.index.key.is.user.key") != 0,
        properties.number("rocksdb.index.value.is.delta.encoded") != 0,
        type == WITH_FIRST_KEYS);
  }

  /** Parses one index block. Its blocks must lie in order, and start at {@code from} or later. */
  List<DataBlock> parse(BlockCursor block, long from) {
    List<DataBlock> entries = new ArrayList<>();
    BlockHandle last = new BlockHandle(from, -BlockHandle.TRAILER_BYTES);
    while (hasDeltaValues ? block.nextKeyOnly() : block.next()) {
      BlockHandle handle =
          hasDeltaValues ? readDelta(block, last) : BlockHandle.read(new ByteSource(block.value()));
      MalformedException.check(
          handle.offset() >= last.end() && handle.bytes() >= 0 && handle.end() > handle.offset(),
          "its blocks overlap");
      entries.add(new DataBlock(hasUserKeys ? block.storedKey() : block.userKey(), handle));
      last = handle;
    }
    return entries;
  }

  /** An entry whose key shares bytes gives only the change in size, in zigzag form. */
  private BlockHandle readDelta(BlockCursor block, BlockHandle last) {
    long first = block.readVarint();
    BlockHandle handle =
        block.sharesKeyBytes()
            ? new BlockHandle(last.end(), last.bytes() + ((first >>> 1) ^ -(first & 1)))
            : new BlockHandle(first, block.readVarint());
    if (hasFirstKeys) {
      block.skip(block.readSize());
    }
    return handle;
  }
}
