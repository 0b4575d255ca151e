package dev.ogive;

import static dev.ogive.Stores.NEVER;
import static dev.ogive.Stores.putRange;
import static dev.ogive.Stores.value;
import static dev.ogive.table.KeyShape.number;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ogive.table.TableOptions;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A point index leads to a key's newest version in its table, which is not always the answer. */
class PointIndexTest {
  private static final int KEYS = 3_000;

  @TempDir Path directory;
  private Store store;

  enum Place {
    MEMTABLE,
    NEWER_RUN,
    SAME_RUN
  }

  @BeforeEach
  void load() {
    TableOptions table = TableOptions.builder().pointIndex(true).build();
    store =
        new TestDisk()
            .withoutSyncs()
            .open(directory, Stores.on(NEVER).tableBytes(32 << 10).table(table));
    putRange(store, 0, KEYS);
    store.compact();
  }

  @AfterEach
  void close() {
    store.close();
  }

  @ParameterizedTest
  @EnumSource
  void newerWritesHideOldValuesFromAllButASnapshot(Place place) {
    try (Snapshot before = store.snapshot()) {
      for (int i = 0; i < KEYS; i += 30) {
        store.put(number(i), value(-i - 1));
        store.delete(number(i + 10));
      }
      moveTo(place);
      for (int i = 0; i < KEYS; i++) {
        assertReads(i % 30 == 0 ? value(-i - 1) : i % 30 == 10 ? null : value(i), store, i);
        assertReads(value(i), before, i);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void soDoRangeDeletions(Place place) {
    try (Snapshot before = store.snapshot()) {
      for (int i = 0; i < KEYS; i += 30) {
        store.deleteRange(number(i), number(i + 2));
      }
      moveTo(place);
      for (int i = 0; i < KEYS; i++) {
        assertReads(i % 30 < 2 ? null : value(i), store, i);
        assertReads(value(i), before, i);
      }
    }
  }

  private void moveTo(Place place) {
    switch (place) {
      case MEMTABLE -> {}
      case NEWER_RUN -> store.flush();
      case SAME_RUN -> store.compact();
    }
  }

  private static void assertReads(byte[] expected, ReadView view, int id) {
    assertArrayEquals(expected, view.get(number(id)));
    assertArrayEquals(expected, view.multiGet(List.of(number(id))).get(0));
    ByteBuffer buffer = ByteBuffer.allocate(100);
    assertEquals(expected == null ? ReadView.ABSENT : 100, view.get(number(id), buffer));
    assertArrayEquals(expected == null ? new byte[100] : expected, buffer.array());
  }
}
