package dev.ogive.integration.mishap;

import static dev.ogive.integration.Stores.HOME;
import static dev.ogive.integration.Stores.NEVER;
import static dev.ogive.integration.Stores.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.Store;
import dev.ogive.integration.Stores;
import dev.ogive.integration.disk.Outsider;
import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.table.CorruptionException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** One file of a killed store is put back as it was earlier, and the others show that. */
class OlderFileTest {
  private final SimulatedDisk disk = new SimulatedDisk(1);
  private final Store store = Stores.open(disk, Stores.on(NEVER));

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void aManifestFromBeforeAFamilyIsRefused() {
    putAndSync("first");
    byte[] manifest = backup().get("MANIFEST");
    store.family("later").put(bytes("key"), bytes("value"));
    store.sync();

    assertRefused(Map.of("MANIFEST", manifest), "a column family that it does not know");
  }

  @Test
  void aManifestFromBeforeAFlushIsRefusedBesideAnEmptyLog() {
    byte[] manifest = backup().get("MANIFEST");
    putAndSync("first");
    store.flush();
    store.put(bytes("unsynced"), bytes("value"));

    assertRefused(Map.of("MANIFEST", manifest, log(), new byte[0]), "later writes");
  }

  @Test
  void aLogFromBeforeTheManifestIsRefused() {
    putAndSync("first");
    byte[] log = backup().get(log());
    putAndSync("second");
    store.family("changes the manifest");

    assertRefused(Map.of(log(), log), "synced writes from sequence 2 are missing");
  }

  private void putAndSync(String key) {
    store.put(bytes(key), bytes("value"));
    store.sync();
  }

  private Map<String, byte[]> backup() {
    return new Outsider(disk).copyOf(HOME);
  }

  private String log() {
    return disk.names(HOME).stream().filter(it -> it.endsWith(".log")).findAny().orElseThrow();
  }

  private void assertRefused(Map<String, byte[]> files, String reason) {
    SimulatedDisk killed = disk.afterKill();
    files.forEach((name, bytes) -> new Outsider(killed).replace(HOME.resolve(name), bytes));
    List<String> names = killed.names(HOME);

    assertThatThrownBy(() -> Stores.open(killed, Stores.on(NEVER)))
        .isInstanceOf(CorruptionException.class)
        .hasMessageContaining(reason);
    assertThat(killed.names(HOME)).isEqualTo(names);
  }
}
