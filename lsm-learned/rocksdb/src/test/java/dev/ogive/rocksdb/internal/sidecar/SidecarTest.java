package dev.ogive.rocksdb.internal.sidecar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.ogive.rocksdb.Databases;
import dev.ogive.rocksdb.internal.table.BlockHandle;
import dev.ogive.rocksdb.internal.table.DataBlock;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.KeyShape;
import dev.ogive.table.internal.bytes.KeyHash;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteOptions;

class SidecarTest {
  @TempDir Path directory;

  /** The middle key has many versions, each held by a snapshot, so that it spans blocks. */
  private RocksTable table(List<byte[]> keys, int versions) throws Exception {
    try (Options options = Databases.options("table={block_size=256}");
        RocksDB db = RocksDB.open(options, directory.toString());
        WriteOptions withoutLog = new WriteOptions().setDisableWAL(true)) {
      for (int version = 1; version < versions; version++) {
        db.put(withoutLog, keys.get(keys.size() / 2), KeyShape.text("old"));
        db.getSnapshot();
      }
      for (int i = 0; i < keys.size(); i++) {
        db.put(withoutLog, keys.get(i), KeyShape.number(i));
      }
      Databases.flush(db);
    }
    return RocksTable.open(Databases.filesEndingWith(".sst", directory).get(0));
  }

  @ParameterizedTest
  @EnumSource
  void leadsToTheNewestVersionOfEachKeyAndToNoOtherKey(KeyShape shape) throws Exception {
    List<byte[]> keys = shape.sorted(2500, 1);
    try (RocksTable table = table(keys, 200)) {
      Sidecar sidecar = Sidecar.train(table, FilterOptions.defaults(), List.of());
      assertThat(sidecar.keys()).isEqualTo(keys.size());
      assertThat(sidecar.blocks()).isLessThan(table.dataBlocks().size());

      Random random = new Random(2);
      for (byte[] key : keys) {
        assertThat(sidecar.filter().mayContain(key, KeyHash.of(key))).isTrue();
        for (byte[] probe : List.of(key, KeyShape.near(key, random))) {
          int index = Collections.binarySearch(keys, probe, Arrays::compareUnsigned);
          assertThat(get(table, sidecar, probe))
              .isEqualTo(index < 0 ? null : KeyShape.number(index));
        }
      }
    }
  }

  private static byte[] get(RocksTable table, Sidecar sidecar, byte[] key) {
    int block = sidecar.blockOf(key);
    AtomicReference<byte[]> value = new AtomicReference<>();
    if (block >= 0) {
      BlockHandle handle = new BlockHandle(sidecar.blockOffset(block), sidecar.blockBytes(block));
      table.visit(
          new DataBlock(key, handle), entry -> value.set(entry.find(key) ? entry.value() : null));
    }
    return value.get();
  }

  @Test
  void reportedSizesAreWhatTheHeapHolds() throws Exception {
    byte[] encoded;
    try (RocksTable table = table(KeyShape.YCSB.sorted(40_000, 1), 1)) {
      encoded = Sidecar.trainAndEncode(table, FilterOptions.defaults(), List.of(), () -> false);
    }
    long before = usedHeapBytes();
    List<Sidecar> copies = Stream.generate(() -> Sidecar.parse(encoded)).limit(200).toList();
    long held = usedHeapBytes() - before;
    long reported = copies.stream().mapToLong(each -> each.indexBytes() + each.filterBytes()).sum();
    assertThat(held).isCloseTo(reported, withinPercentage(10));
  }

  private static long usedHeapBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
