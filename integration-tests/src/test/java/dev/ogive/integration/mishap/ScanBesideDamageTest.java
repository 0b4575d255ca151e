package dev.ogive.integration.mishap;

import static dev.ogive.integration.Stores.NEVER;
import static dev.ogive.integration.Stores.bytes;
import static dev.ogive.integration.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.integration.Stores;
import dev.ogive.integration.disk.Outsider;
import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScanBesideDamageTest {
  @Test
  void aScanStaysOutOfADamagedTableBesideItsRange() {
    SimulatedDisk disk = new SimulatedDisk(1);
    StoreOptions.Builder options = Stores.on(NEVER).tableBytes(4 << 10);
    Path middle;
    try (Store store = Stores.open(disk, options)) {
      List.of("a", "m", "z").forEach(key -> store.put(bytes(key), new byte[16 << 10]));
      store.compact();
      assertThat(store.stats().tables()).hasSize(3);
      middle = store.stats().tables().get(1).file();
    }
    new Outsider(disk).writeInPlace(middle, new byte[0]);

    try (Store store = Stores.open(disk, options)) {
      KeyRange below = KeyRange.between(bytes(""), bytes("m"));
      KeyRange above = KeyRange.from(bytes("m\0"));
      assertThat(keys(store, below)).containsExactly("a");
      assertThat(keys(store, below.reversed())).containsExactly("a");
      assertThat(keys(store, above)).containsExactly("z");
      assertThat(keys(store, above.reversed())).containsExactly("z");
      assertThatThrownBy(() -> keys(store, KeyRange.prefix(bytes("m"))))
          .isInstanceOf(CorruptionException.class);
    }
  }

  private static List<String> keys(Store store, KeyRange range) {
    List<String> keys = new ArrayList<>();
    try (Cursor cursor = store.scan(range)) {
      while (cursor.next()) {
        keys.add(text(cursor.key()));
      }
    }
    return keys;
  }
}
