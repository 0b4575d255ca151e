package dev.ogive.table;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every key shape, under every table option, answers as a TreeMap does. -Dseed=N varies it. */
class TableAgainstTreeMapTest {
  private static final long SEED = Long.getLong("seed", 1);

  @TempDir Path directory;

  static List<Arguments> cases() {
    List<Arguments> cases = new ArrayList<>();
    for (KeyShape shape : KeyShape.values()) {
      for (IndexKind index : List.of(IndexKind.LEARNED, IndexKind.FENCES)) {
        for (Compression compression : Compression.values()) {
          cases.add(Arguments.of(shape, index, compression, SEED * 1000 + cases.size()));
        }
      }
      for (IndexKind family :
          List.of(IndexKind.LINEAR, IndexKind.MULTIVARIATE, IndexKind.NETWORK)) {
        cases.add(Arguments.of(shape, family, Compression.NONE, SEED * 1000 + cases.size()));
      }
    }
    return cases;
  }

  /** Takes one case of each shape, with the options in rotation. */
  static List<Arguments> oneCaseOfEachShape() {
    List<Arguments> all = cases();
    int perShape = all.size() / KeyShape.values().length;
    return IntStream.range(0, KeyShape.values().length)
        .mapToObj(shape -> all.get(shape * perShape + shape % perShape))
        .toList();
  }

  @ParameterizedTest(name = "{0} {1} {2} seed {3}")
  @MethodSource("cases")
  @Tag("slow")
  void everyCombinationAnswersLikeTreeMap(
      KeyShape shape, IndexKind index, Compression compression, long seed) {
    answersLikeTreeMap(shape, index, compression, seed);
  }

  @ParameterizedTest(name = "{0} {1} {2} seed {3}")
  @MethodSource("oneCaseOfEachShape")
  void answersLikeTreeMap(KeyShape shape, IndexKind index, Compression compression, long seed) {
    Random random = new Random(seed);
    boolean longKeys = shape == KeyShape.NESTED || shape == KeyShape.LONG_KEYS;
    int round = 0;
    for (int draws :
        new int[] {random.nextInt(4), 1 + random.nextInt(300), longKeys ? 1500 : 9000}) {
      List<byte[]> keys = shape.sorted(draws, random.nextLong());
      NavigableMap<byte[], byte[]> expected = new TreeMap<>(Arrays::compareUnsigned);
      keys.forEach(key -> expected.put(key, value(random)));
      TableOptions options =
          TableOptions.builder()
              .index(index)
              .compression(compression)
              .pointIndex(random.nextBoolean())
              .pageBytes(new int[] {256, 256, 4096, 100_000}[random.nextInt(4)])
              .filter(FilterOptions.builder().falsePositiveRate(round == 1 ? 0.01 : 1).build())
              .build();
      Path path = directory.resolve("table" + round++);
      try (TableWriter writer = TableWriter.create(path, options)) {
        expected.forEach(writer::put);
        writer.finish();
      }
      for (ReadMode mode : ReadMode.values()) {
        // Checking or decompressing a large page for every probe would make this test slow.
        int probes = options.pageBytes() > 4096 ? 30 : 300;
        try (TableReader reader = TableReader.open(path, mode, 1 << 18)) {
          assertEquals(keys.size(), reader.keyCount());
          assertScan(expected, reader, KeyRange.all());
          for (int i = 0; i < probes; i++) {
            assertProbe(expected, reader, probe(shape, keys, random), probe(shape, keys, random));
          }
        }
      }
      try (TableReader reader = TableReader.open(path)) {
        reader.verify();
        expected.forEach((key, value) -> assertArrayEquals(value, reader.get(key)));
      }
    }
  }

  private static byte[] value(Random random) {
    int length = random.nextInt(1000) == 0 ? random.nextInt(40_000) : random.nextInt(40);
    byte[] value = new byte[length];
    Arrays.fill(value, (byte) random.nextInt());
    return random.nextInt(3) == 0 ? KeyShape.bytes(random, length) : value;
  }

  private static byte[] probe(KeyShape shape, List<byte[]> keys, Random random) {
    byte[] stored = keys.isEmpty() ? new byte[0] : keys.get(random.nextInt(keys.size()));
    return switch (random.nextInt(6)) {
      case 0 -> shape.next(random);
      case 1 -> KeyShape.bytes(random, random.nextInt(10));
      case 2 -> stored;
      default -> KeyShape.near(stored, random);
    };
  }

  private static void assertProbe(
      NavigableMap<byte[], byte[]> expected, TableReader reader, byte[] key, byte[] other) {
    assertArrayEquals(expected.get(key), reader.get(key));
    boolean ordered = Arrays.compareUnsigned(key, other) < 0;
    NavigableMap<byte[], byte[]> within =
        ordered ? expected.subMap(key, true, other, false) : new TreeMap<>();
    assertStart(expected.tailMap(key, true), reader.scan(KeyRange.from(key)));
    assertStart(within, reader.scan(KeyRange.between(key, other)));
    assertStart(within.descendingMap(), reader.scan(KeyRange.between(key, other).reversed()));

    Cursor forwards = reader.scan(KeyRange.all());
    forwards.next();
    forwards.seek(key);
    assertStart(expected.tailMap(key, true), forwards);
    Cursor backwards = reader.scan(KeyRange.all().reversed());
    backwards.seek(key);
    assertStart(expected.headMap(key, true).descendingMap(), backwards);
  }

  private static void assertScan(
      NavigableMap<byte[], byte[]> expected, TableReader reader, KeyRange range) {
    assertEntries(expected, reader.scan(range), Integer.MAX_VALUE);
    assertEntries(expected.descendingMap(), reader.scan(range.reversed()), Integer.MAX_VALUE);
  }

  private static void assertStart(Map<byte[], byte[]> expected, Cursor cursor) {
    assertEntries(expected, cursor, 3);
  }

  private static void assertEntries(Map<byte[], byte[]> expected, Cursor cursor, int limit) {
    try (cursor) {
      Iterator<Map.Entry<byte[], byte[]>> entries = expected.entrySet().iterator();
      for (int i = 0; i < limit && entries.hasNext(); i++) {
        Map.Entry<byte[], byte[]> entry = entries.next();
        assertTrue(cursor.next());
        assertArrayEquals(entry.getKey(), cursor.key());
        assertArrayEquals(entry.getValue(), cursor.value());
      }
      if (!entries.hasNext()) {
        assertFalse(cursor.next());
        assertFalse(cursor.next());
      }
    }
  }
}
