package dev.ogive.internal.salvage;

import dev.ogive.internal.log.OperationReader;
import dev.ogive.internal.log.Operations;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One column family's writes from the logs, the newest for each key. */
final class LogSurvivors implements Survivors {
  private final NavigableMap<byte[], Survivor> newest = new TreeMap<>(Arrays::compareUnsigned);
  private final List<RangeTombstone> ranges = new ArrayList<>();

  /** Takes operations oldest first. */
  void add(OperationReader operation, long sequence) {
    if (operation.kind() == Operations.DELETE_RANGE) {
      ranges.add(operation.rangeTombstone(sequence));
    } else {
      byte[] bytes = operation.bytes();
      int keyAt = operation.keyOffset();
      int valueAt = operation.valueOffset();
      byte[] key = Arrays.copyOfRange(bytes, keyAt, keyAt + operation.keyLength());
      byte[] value =
          operation.kind() == Operations.PUT
              ? Arrays.copyOfRange(bytes, valueAt, valueAt + operation.valueLength())
              : null;
      newest.put(key, new Survivor(key, sequence, value));
    }
  }

  @Override
  public @Nullable Survivor next() {
    Map.Entry<byte[], Survivor> first = newest.pollFirstEntry();
    return first == null ? null : first.getValue();
  }

  @Override
  public List<RangeTombstone> rangeTombstones() {
    return ranges;
  }
}
