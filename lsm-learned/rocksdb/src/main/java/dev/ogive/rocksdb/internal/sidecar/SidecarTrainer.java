package dev.ogive.rocksdb.internal.sidecar;

import dev.ogive.rocksdb.internal.table.BlockCursor;
import dev.ogive.rocksdb.internal.table.BlockHandle;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.filter.train.FilterTrainer;
import dev.ogive.table.internal.model.FenceIndex;
import dev.ogive.table.internal.model.Separators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Takes a table's blocks in order, and encodes its sidecar. */
final class SidecarTrainer {
  private final FilterTrainer filter;
  private final List<byte[]> firstKeys = new ArrayList<>();
  private final ByteSink positions = new ByteSink();
  private final ByteSink lastKey = new ByteSink();
  private long keys;

  SidecarTrainer(FilterTrainer filter) {
    this.filter = filter;
  }

  /**
   * A block is left out if it holds nothing but older versions of the previous block's last key.
   */
  void addBlock(BlockHandle handle, BlockCursor entries) {
    boolean listed = false;
    while (entries.next()) {
      byte[] key = entries.keyBuffer();
      int length = entries.userKeyLength();
      int order =
          keys == 0
              ? 1
              : Arrays.compareUnsigned(key, 0, length, lastKey.array(), 0, lastKey.size());
      MalformedException.check(order >= 0, "its keys are out of order");
      if (order == 0) {
        continue;
      }
      if (!listed) {
        byte[] first = Arrays.copyOf(key, length);
        firstKeys.add(keys == 0 ? first : Separators.between(lastKey.toArray(), first));
        positions.putLong(Sidecar.position(handle));
        listed = true;
      }
      filter.add(key, 0, length, KeyHash.of(key, 0, length));
      lastKey.truncate(0);
      lastKey.put(key, 0, length);
      keys++;
    }
  }

  byte[] finish() {
    FenceIndex index = FenceIndex.build(firstKeys);
    for (int block = 0; block < firstKeys.size(); block++) {
      if (index.floor(firstKeys.get(block)) != block) {
        throw new IllegalStateException("The model misplaces block " + block);
      }
    }
    ByteSink sink = new ByteSink();
    sink.putVarint(keys);
    index.writeTo(sink);
    sink.putVarint(firstKeys.size());
    sink.put(positions.array(), 0, positions.size());
    sink.putSized(filter.finish());
    return sink.toArray();
  }
}
