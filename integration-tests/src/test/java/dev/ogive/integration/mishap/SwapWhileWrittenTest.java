package dev.ogive.integration.mishap;

import static dev.ogive.integration.Stores.NEVER;
import static dev.ogive.integration.Stores.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.Store;
import dev.ogive.integration.Stores;
import dev.ogive.integration.disk.Outsider;
import dev.ogive.integration.disk.SimulatedDisk;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class SwapWhileWrittenTest {
  @Test
  void aFlushDoesNotTakeAnotherStoresTableOfTheSameNumberForItsOwn() {
    SimulatedDisk otherDisk = new SimulatedDisk(1);
    Path table;
    try (Store other = Stores.open(otherDisk, Stores.on(NEVER))) {
      other.put(bytes("key"), bytes("other"));
      other.flush();
      table = other.stats().tables().get(0).file();
    }
    SimulatedDisk disk = new SimulatedDisk(2);
    disk.setHook(
        call -> {
          if (call.equals("sync " + table)) {
            new Outsider(disk).replace(table, otherDisk.get(table));
          }
        });

    try (Store store = Stores.open(disk, Stores.on(NEVER))) {
      store.put(bytes("key"), bytes("right"));
      assertThatThrownBy(store::flush).hasMessageContaining("replaced while it was written");
      store.flush();
      assertThat(store.get(bytes("key"))).isEqualTo(bytes("right"));
    }
  }
}
