package dev.ogive.cli.repair;

import dev.ogive.cli.data.StoreImage;
import dev.ogive.cli.data.Version;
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
  private final NavigableMap<byte[], Version> newest = new TreeMap<>(Arrays::compareUnsigned);
  private final List<RangeTombstone> ranges = new ArrayList<>();

  /** Takes operations oldest first. */
  void add(OperationReader operation, long sequence) {
    if (operation.kind() == Operations.DELETE_RANGE) {
      ranges.add(operation.rangeTombstone(sequence));
    } else {
      Version version = StoreImage.versionOf(operation, sequence);
      newest.put(version.key(), version);
    }
  }

  @Override
  public @Nullable Version next() {
    Map.Entry<byte[], Version> first = newest.pollFirstEntry();
    return first == null ? null : first.getValue();
  }

  @Override
  public List<RangeTombstone> rangeTombstones() {
    return ranges;
  }
}
