package dev.ogive.internal.level;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.KeyShape;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableWriter;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.page.PageCache;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RunTest {
  private static final int TABLES = 20;
  private static final int KEYS_PER_TABLE = 3;

  @TempDir Path directory;

  static Stream<Named<IntFunction<byte[]>>> ascendingKeys() {
    return Stream.of(
        Named.of("numbers on both sides of 2^63", i -> KeyShape.number(Long.MAX_VALUE - 30 + i)),
        Named.of("single bytes", i -> new byte[] {(byte) (4 * i)}),
        Named.of("a long prefix", i -> ("a long prefix " + (100 + i)).getBytes(UTF_8)));
  }

  @ParameterizedTest
  @MethodSource("ascendingKeys")
  void everyKeyIsSentToItsTableInARunOfAnySize(IntFunction<byte[]> keyOf) {
    List<LiveTable> tables = new ArrayList<>();
    try {
      while (tables.size() < TABLES) {
        tables.add(table(tables.size(), keyOf));
        Run run = new Run(tables);
        for (int key = 0; key < tables.size() * KEYS_PER_TABLE; key++) {
          Lookup lookup = Lookup.of(keyOf.apply(key));
          assertTrue(run.get(lookup));
          assertArrayEquals(new byte[] {(byte) (key / KEYS_PER_TABLE)}, lookup.value());
        }
      }
    } finally {
      tables.forEach(LiveTable::close);
    }
  }

  private LiveTable table(int number, IntFunction<byte[]> keyOf) {
    StoreDirectory store = new StoreDirectory(Disk.local(), directory);
    StoreFile file = StoreFile.table(number + 1, 0, 0);
    TableOptions options = TableOptions.builder().pointIndex(true).build();
    try (TableWriter writer = TableWriter.create(store.resolve(file), options)) {
      for (int i = 0; i < KEYS_PER_TABLE; i++) {
        writer.put(keyOf.apply(number * KEYS_PER_TABLE + i), new byte[] {(byte) number});
      }
      writer.finish();
    }
    return LiveTable.open(
        store, file, new TableAccess(store.disk(), ReadMode.MAPPED, new PageCache(0, 1)));
  }
}
