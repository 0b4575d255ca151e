package dev.ogive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ogive.table.Compression;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.KeyShape;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableWriter;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded histories of every operation, on every key shape, against {@link TreeMap}. */
class ModelTest {
  private static final int STEPS = Integer.getInteger("ogive.steps", 4_000);
  private static final List<String> FAMILIES = List.of(Store.DEFAULT_FAMILY, "other");

  @TempDir Path directory;
  private Random random;
  private List<byte[]> keys;
  private Store store;
  private final TestDisk disk = new TestDisk().withoutSyncs();
  private final List<TreeMap<byte[], byte[]>> models = List.of(newModel(), newModel());
  private final List<Held> snapshots = new ArrayList<>();

  private record Held(Snapshot snapshot, List<TreeMap<byte[], byte[]>> models) {}

  @ParameterizedTest
  @EnumSource
  void equalsTreeMap(KeyShape shape) {
    random = new Random(Long.getLong("ogive.seed", 0) * 100 + shape.ordinal());
    boolean hasLongKeys = shape == KeyShape.LONG_KEYS || shape == KeyShape.NESTED;
    keys = shape.sorted(hasLongKeys ? 200 : 2_000, random.nextLong());
    open();
    try {
      for (int step = hasLongKeys ? STEPS / 4 : STEPS; step > 0; step--) {
        step();
      }
      checkEverything();
      closeSnapshots();
      store.compact();
      checkEverything();
      assertThat(store.stats().tableEntries())
          .isEqualTo(models.get(0).size() + models.get(1).size());
    } finally {
      store.close();
    }
    disk.assertNothingOpen();
  }

  private void open() {
    Executor executor = any(List.of(Stores.AT_ONCE, Stores.NEVER, ForkJoinPool.commonPool()));
    TableOptions table =
        TableOptions.builder()
            .pageBytes(256 << random.nextInt(5))
            .pointIndex(random.nextBoolean())
            .compression(any(List.of(Compression.NONE, Compression.LZ4)))
            .build();
    store =
        disk.open(
            directory.resolve("store"),
            Stores.on(executor)
                .table(table)
                .readMode(any(List.of(ReadMode.values())))
                .memtableBytes(8_192 << random.nextInt(5))
                .tableBytes(4_096 << random.nextInt(3)));
  }

  private void step() {
    int family = random.nextInt(4) / 3;
    ColumnFamily handle = store.family(FAMILIES.get(family));
    int choice = random.nextInt(1000);
    if (choice < 450) {
      byte[] key = key();
      handle.put(key, remember(family, key));
    } else if (choice < 530) {
      byte[] key = key();
      handle.delete(key);
      models.get(family).remove(key);
    } else if (choice < 600) {
      writeBatch();
    } else if (choice < 900) {
      read(family, this::checkGets);
    } else if (choice < 985) {
      read(family, this::checkScan);
    } else {
      maintain(family, handle);
    }
  }

  private void writeBatch() {
    WriteBatch batch = store.newBatch();
    for (int left = random.nextInt(12); left > 0; left--) {
      int family = random.nextInt(2);
      ColumnFamily handle = store.family(FAMILIES.get(family));
      byte[] key = key();
      int choice = random.nextInt(30);
      if (choice == 0) {
        int first = random.nextInt(keys.size());
        int last = Math.min(keys.size() - 1, first + random.nextInt(1 << random.nextInt(10)));
        batch.deleteRange(handle, keys.get(first), keys.get(last));
        models.get(family).subMap(keys.get(first), keys.get(last)).clear();
      } else if (choice < 5) {
        batch.delete(handle, key);
        models.get(family).remove(key);
      } else {
        batch.put(handle, key, remember(family, key));
      }
    }
    store.write(batch);
  }

  private void maintain(int family, ColumnFamily handle) {
    switch (random.nextInt(16)) {
      case 0 -> {
        closeSnapshots();
        store.close();
        open();
      }
      case 1 -> handle.compact();
      case 2 -> store.flush();
      case 3 -> store.awaitCompaction();
      case 4, 5 -> handle.ingest(List.of(table(family), table(family)));
      case 6, 7, 8, 9 ->
          snapshots.add(new Held(store.snapshot(), models.stream().map(TreeMap::new).toList()));
      default -> {
        if (!snapshots.isEmpty()) {
          snapshots.remove(random.nextInt(snapshots.size())).snapshot.close();
        }
      }
    }
  }

  private Path table(int family) {
    Path file = directory.resolve("table" + random.nextLong());
    int from = random.nextInt(keys.size());
    try (TableWriter writer = TableWriter.create(file)) {
      for (byte[] key : keys.subList(from, Math.min(keys.size(), from + random.nextInt(40)))) {
        writer.put(key, remember(family, key));
      }
      writer.finish();
    }
    return file;
  }

  private interface Check {
    void run(ReadView view, TreeMap<byte[], byte[]> model);
  }

  private void read(int family, Check check) {
    ColumnFamily handle = store.family(FAMILIES.get(family));
    if (snapshots.isEmpty() || random.nextBoolean()) {
      check.run(handle, models.get(family));
    } else {
      Held held = any(snapshots);
      check.run(held.snapshot.of(handle), held.models.get(family));
    }
  }

  private void checkGets(ReadView view, TreeMap<byte[], byte[]> model) {
    List<byte[]> wanted = List.of(key(), key(), key());
    List<byte[]> found = view.multiGet(wanted);
    ByteBuffer buffer = ByteBuffer.allocate(200);
    for (int i = 0; i < wanted.size(); i++) {
      byte[] expected = model.get(wanted.get(i));
      assertArrayEquals(expected, found.get(i));
      assertArrayEquals(expected, view.get(wanted.get(i)));
      int length = view.get(wanted.get(i), buffer);
      assertArrayEquals(expected, length < 0 ? null : Arrays.copyOf(buffer.array(), length));
    }
  }

  private void checkScan(ReadView view, TreeMap<byte[], byte[]> model) {
    byte[][] bounds = {key(), key()};
    Arrays.sort(bounds, Arrays::compareUnsigned);
    boolean bounded = random.nextBoolean();
    KeyRange range = bounded ? KeyRange.between(bounds[0], bounds[1]) : KeyRange.all();
    NavigableMap<byte[], byte[]> expected =
        new TreeMap<>(bounded ? model.subMap(bounds[0], bounds[1]) : model);
    if (random.nextBoolean()) {
      range = range.reversed();
      expected = expected.descendingMap();
    }
    try (Cursor cursor = view.scan(range)) {
      checkRows(cursor, expected, 40);
      for (int seeks = 0; seeks < 3; seeks++) {
        byte[] target = key();
        cursor.seek(target);
        checkRows(cursor, expected.tailMap(target, true), 20);
      }
    }
  }

  private void checkEverything() {
    for (int family = 0; family < FAMILIES.size(); family++) {
      ColumnFamily handle = store.family(FAMILIES.get(family));
      try (Cursor up = handle.scan(KeyRange.all());
          Cursor down = handle.scan(KeyRange.all().reversed())) {
        checkRows(up, models.get(family), Integer.MAX_VALUE);
        checkRows(down, models.get(family).descendingMap(), Integer.MAX_VALUE);
      }
    }
  }

  private static void checkRows(Cursor cursor, Map<byte[], byte[]> expected, int limit) {
    Iterator<Map.Entry<byte[], byte[]>> rows = expected.entrySet().iterator();
    for (int i = 0; i < limit; i++) {
      assertEquals(rows.hasNext(), cursor.next());
      if (!rows.hasNext()) {
        return;
      }
      Map.Entry<byte[], byte[]> row = rows.next();
      assertArrayEquals(row.getKey(), cursor.key());
      assertArrayEquals(row.getValue(), cursor.value());
    }
  }

  private void closeSnapshots() {
    snapshots.forEach(held -> held.snapshot.close());
    snapshots.clear();
  }

  private byte[] remember(int family, byte[] key) {
    byte[] value = KeyShape.bytes(random, random.nextInt(200));
    models.get(family).put(key, value);
    return value;
  }

  /** Mostly a known key, often one of a few hot ones, and sometimes a near miss. */
  private byte[] key() {
    int choice = random.nextInt(10);
    byte[] key = choice < 2 ? keys.get(random.nextInt(4) * (keys.size() / 4)) : any(keys);
    return choice == 9 ? KeyShape.near(key, random) : key;
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static TreeMap<byte[], byte[]> newModel() {
    return new TreeMap<>(Arrays::compareUnsigned);
  }
}
