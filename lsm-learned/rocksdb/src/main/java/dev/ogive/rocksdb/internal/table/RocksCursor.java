package dev.ogive.rocksdb.internal.table;

import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks a table's point entries: keys in the table's order, and the versions of one key from newest
 * to oldest. It starts before the first one. Range tombstones are not applied.
 */
public final class RocksCursor {
  private final RocksTable table;
  private final List<DataBlock> blocks;
  private int nextBlock;
  private @Nullable BlockCursor entry;
  private byte @Nullable [] lowestKey;

  RocksCursor(RocksTable table, List<DataBlock> blocks) {
    this.table = table;
    this.blocks = blocks;
  }

  /** Makes {@link #next} go on from the first key at or after {@code key}, in bytewise order. */
  public void seek(byte[] key) {
    table.checkBytewise();
    int low = 0;
    for (int high = blocks.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (Arrays.compareUnsigned(blocks.get(middle).upperKey(), key) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    nextBlock = low;
    entry = null;
    lowestKey = key.clone();
  }

  /** Moves to the next entry. After a failure it goes on with the next block. */
  public boolean next() {
    try {
      while (true) {
        if (entry != null && entry.next()) {
          checkEntry(entry);
          if (lowestKey == null || entry.compareUserKey(lowestKey) >= 0) {
            lowestKey = null;
            return true;
          }
        } else {
          entry = null;
          if (nextBlock == blocks.size()) {
            return false;
          }
          entry = table.readDataBlock(blocks.get(nextBlock++).handle());
        }
      }
    } catch (MalformedException | UnknownFeatureException e) {
      entry = null;
      throw table.decoder().explain(block().handle().offset(), e);
    }
  }

  private static void checkEntry(BlockCursor entry) {
    MalformedException.check(
        entry.kind() != EntryKind.TIMED_VALUE || entry.value().length >= Long.BYTES,
        "a timed value has no time");
  }

  /** The block that the last move read from. */
  public DataBlock block() {
    return blocks.get(nextBlock - 1);
  }

  /** Returns a copy of the user key. */
  public byte[] key() {
    return current().userKey();
  }

  public long sequence() {
    return table.sequenceOf(current());
  }

  public EntryKind kind() {
    return current().kind();
  }

  /** Returns a copy of the value, operand, blob reference or encoded columns. */
  public byte[] value() {
    byte[] value = current().value();
    return kind() == EntryKind.TIMED_VALUE
        ? Arrays.copyOf(value, value.length - Long.BYTES)
        : value;
  }

  private BlockCursor current() {
    if (entry == null) {
      throw new IllegalStateException("The cursor is not on an entry");
    }
    return entry;
  }
}
