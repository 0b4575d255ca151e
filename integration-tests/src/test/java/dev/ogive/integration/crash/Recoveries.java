package dev.ogive.integration.crash;

import static dev.ogive.integration.Stores.HOME;
import static dev.ogive.integration.Stores.NEVER;
import static dev.ogive.integration.Stores.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.integration.Stores;
import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.internal.engine.LocalStore;
import dev.ogive.table.OgiveException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/** Opens what crashes leave of a disk, and holds it to the promises. */
final class Recoveries {
  private final StoreOptions.Builder options = Stores.on(NEVER);
  private final Random random;
  private long count;

  /** The disk at one moment of a recovery, chosen evenly among its calls. */
  private final class SecondCrash implements SimulatedDisk.Hook {
    private final SimulatedDisk disk;
    private SimulatedDisk killed;
    private String call;
    private int changes;

    SecondCrash(SimulatedDisk disk) {
      this.disk = disk;
    }

    @Override
    public void before(String next) {
      if (!SimulatedDisk.changesNothing(next) && random.nextInt(++changes) == 0) {
        killed = disk.afterKill();
        call = next;
      }
    }
  }

  Recoveries(long seed) {
    random = new Random(seed);
  }

  long count() {
    return count;
  }

  void checkCrashes(SimulatedDisk disk, Promises promises) {
    check("a kill", disk.afterKill(), promises.afterKill, promises.afterPowerLoss);
    check("a power loss", disk.afterPowerLoss(), promises.afterPowerLoss, null);
  }

  /** {@code ifPowerFails} is null for a disk on which everything is durable already. */
  private void check(
      String crash,
      SimulatedDisk disk,
      List<Map<String, String>> allowed,
      List<Map<String, String>> ifPowerFails) {
    SecondCrash second = new SecondCrash(disk);
    disk.setHook(second);
    TreeMap<String, String> found;
    try (Store store = Stores.open(disk, options)) {
      count++;
      disk.setHook(call -> {});
      found = Stores.contents(store);
      Promises.check("What " + crash + " left", found, allowed);
      checkNoLeftovers(disk, store);
      if (random.nextInt(4) == 0) {
        store.put(bytes("later"), bytes("write"));
        store.sync();
        TreeMap<String, String> later = new TreeMap<>(found);
        later.put("default/later", "write");
        checkOnce(
            crash + ", a synced write and a power loss", disk.afterPowerLoss(), List.of(later));
      }
    }
    String both = crash + ", then before the recovery's '" + second.call + "' ";
    if (random.nextInt(3) == 0) {
      checkOnce(both + "a kill", second.killed, List.of(found));
    } else {
      checkOnce(
          both + "a power loss",
          second.killed.afterPowerLoss(),
          ifPowerFails == null ? List.of(found) : ifPowerFails);
    }
  }

  private void checkOnce(String crash, SimulatedDisk disk, List<Map<String, String>> allowed) {
    count++;
    try (Store store = Stores.open(disk, options)) {
      Promises.check("What " + crash + " left", Stores.contents(store), allowed);
    }
  }

  private static void checkNoLeftovers(SimulatedDisk disk, Store store) {
    Set<String> needed = new HashSet<>(List.of("LOCK", "MANIFEST"));
    store.stats().tables().forEach(table -> needed.add(table.file().getFileName().toString()));
    assertThat(disk.names(HOME))
        .as("leftovers")
        .allMatch(name -> needed.contains(name) || name.matches("MISSES-[0-9]+"));
  }

  /** A checkpoint is whole. If the call has not returned, it may instead refuse to open. */
  void checkCheckpoint(SimulatedDisk disk, Path path, Map<String, String> held, boolean returned) {
    count++;
    StoreOptions existing = Stores.on(NEVER).createIfMissing(false).build();
    Store opened;
    try {
      opened = LocalStore.open(path, existing, disk.afterPowerLoss());
    } catch (OgiveException e) {
      if (returned) {
        throw e;
      }
      return;
    }
    try (Store store = opened) {
      Promises.check("The checkpoint " + path, Stores.contents(store), List.of(held));
    }
  }
}
