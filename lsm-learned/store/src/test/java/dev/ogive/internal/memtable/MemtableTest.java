package dev.ogive.internal.memtable;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ogive.internal.log.OperationReader;
import dev.ogive.internal.log.Operations;
import dev.ogive.table.KeyShape;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.Lookup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The lazily sorted index, at sizes that give its tree several levels. */
class MemtableTest {
  private final Memtable memtable = new Memtable();

  /** Each key's sequences, oldest first. */
  private final TreeMap<byte[], List<Long>> model = new TreeMap<>(Arrays::compareUnsigned);

  private long sequence;

  private void put(byte[] key) {
    Operations operations = new Operations();
    operations.put(0, key, KeyShape.number(++sequence));
    OperationReader reader = operations.reader();
    reader.next();
    memtable.apply(reader, sequence);
    model.computeIfAbsent(key, unused -> new ArrayList<>()).add(sequence);
  }

  @ParameterizedTest
  @EnumSource
  void staysInOrderWhateverTheBatchesItIsSortedIn(KeyShape shape) {
    Random random = new Random(shape.ordinal());
    int puts = shape == KeyShape.LONG_KEYS ? 300 : 12_000;
    while (sequence < puts) {
      for (int left = 1 + random.nextInt(1 << random.nextInt(9)); left > 0; left--) {
        put(shape.next(random));
      }
      EntryCursor cursor = memtable.cursorAt(sequence);
      for (int probe = 0; probe < 4; probe++) {
        byte[] target = KeyShape.near(shape.next(random), random);
        assertAt(model.ceilingKey(target), cursor.seek(target), cursor);
        assertAt(model.lowerKey(target), cursor.seekBefore(target), cursor);
      }
    }
    EntryCursor up = memtable.cursor();
    boolean onEntry = up.seekToFirst();
    for (Map.Entry<byte[], List<Long>> key : model.entrySet()) {
      for (int i = key.getValue().size() - 1; i >= 0; i--, onEntry = up.next()) {
        long version = key.getValue().get(i);
        assertAt(key.getKey(), onEntry, up);
        assertEquals(version, up.sequence());
        Lookup lookup = Lookup.of(key.getKey()).at(version);
        memtable.get(lookup);
        assertArrayEquals(up.value(), lookup.value());
      }
    }
    assertAt(null, onEntry, up);

    EntryCursor down = memtable.cursor();
    onEntry = down.seekToLast();
    for (Map.Entry<byte[], List<Long>> key : model.descendingMap().entrySet()) {
      for (long version : key.getValue()) {
        assertAt(key.getKey(), onEntry, down);
        assertArrayEquals(KeyShape.number(version), down.value());
        onEntry = down.previous();
      }
    }
    assertAt(null, onEntry, down);
  }

  private static void assertAt(byte[] expected, boolean onEntry, EntryCursor cursor) {
    assertArrayEquals(
        expected, onEntry ? Arrays.copyOf(cursor.keyBuffer(), cursor.keyLength()) : null);
  }
}
