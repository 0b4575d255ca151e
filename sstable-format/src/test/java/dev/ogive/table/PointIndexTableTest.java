package dev.ogive.table;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.page.PageCache;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Asks a table's point index alone, so that the model cannot cover for it. */
class PointIndexTableTest {
  @TempDir Path directory;
  private int tables;

  @ParameterizedTest(name = "keys of {0} to {1} bytes, values of up to {2}")
  @CsvSource({
    "4,4,3",
    "8,8,0",
    "8,8,3",
    "9,9,3",
    "16,16,3",
    "8,16,3",
    "17,17,3",
    "264,264,3",
    "8,8,2000"
  })
  void itFindsEveryKey(int shortestKey, int longestKey, int longestValue) {
    Random random = new Random(shortestKey);
    Map<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);
    while (entries.size() < 500) {
      entries.put(
          KeyShape.bytes(random, random.nextInt(shortestKey, longestKey + 1)),
          KeyShape.bytes(random, random.nextInt(longestValue + 1)));
    }
    try (Table table = tableOf(entries)) {
      entries.forEach((key, value) -> assertArrayEquals(value, TableGets.byPointIndex(table, key)));
    }
  }

  /** With so few keys, one absent key in about 26 is sent to the record that is most like it. */
  @ParameterizedTest
  @CsvSource({"4,0", "8,0", "9,0", "15,0", "16,0", "17,0", "8,9", "16,8", "9,16"})
  void itFindsNoKeyThatIsOnlyLikeAStoredOne(int length, int otherLength) {
    Random random = new Random(length);
    byte[] key = KeyShape.bytes(random, length);
    Map<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);
    entries.put(key, new byte[20]);
    if (otherLength > 0) {
      entries.put(KeyShape.bytes(random, otherLength), new byte[20]);
    }
    try (Table table = tableOf(entries)) {
      for (int change = 0; change < 255 * length; change++) {
        byte[] other = key.clone();
        other[change / 255] += (byte) (1 + change % 255);
        assertNull(TableGets.byPointIndex(table, other));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"9,9,8", "16,16,8", "8,12,8", "8,16,15"})
  void itFindsNoKeyThatOnlyStartsAStoredOne(int shortest, int longest, int askedLength) {
    // Keys of one letter, so that any record that the index leads to starts with the absent key.
    for (int letter = 0; letter < 40; letter++) {
      Map<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);
      for (int length = shortest; length <= longest; length++) {
        entries.put(repeated(letter, length), new byte[20]);
      }
      byte[] asked = repeated(letter, askedLength);
      entries.remove(asked);
      try (Table table = tableOf(entries)) {
        assertNull(TableGets.byPointIndex(table, asked));
      }
    }
  }

  private static byte[] repeated(int letter, int length) {
    byte[] key = new byte[length];
    Arrays.fill(key, (byte) letter);
    return key;
  }

  private Table tableOf(Map<byte[], byte[]> entries) {
    Path path = directory.resolve("table" + tables++);
    try (TableWriter writer =
        TableWriter.create(path, TableOptions.builder().pointIndex(true).build())) {
      entries.forEach(writer::put);
      writer.finish();
    }
    return Table.open(path, new TableAccess(Disk.local(), ReadMode.MAPPED, new PageCache(0, 1)), 0);
  }
}
