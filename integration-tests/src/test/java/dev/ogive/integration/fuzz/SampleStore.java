package dev.ogive.integration.fuzz;

import static dev.ogive.integration.Stores.HOME;
import static dev.ogive.integration.Stores.NEVER;
import static dev.ogive.integration.Stores.bytes;

import dev.ogive.Store;
import dev.ogive.integration.Stores;
import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.table.OgiveException;
import java.util.List;
import java.util.Map;

/** A small store with two families, tables on two levels and a log, for damage to be put in. */
final class SampleStore {
  private static final SimulatedDisk DISK = write();

  private SampleStore() {}

  private static SimulatedDisk write() {
    SimulatedDisk disk = new SimulatedDisk(0);
    try (Store store = Stores.open(disk, Stores.on(NEVER))) {
      store.put(bytes("a"), bytes("1"));
      store.put(bytes("c"), bytes("2"));
      store.compact();
      store.deleteRange(bytes("b"), bytes("d"));
      store.family("other").put(bytes("x"), bytes("3"));
      store.flush();
      store.put(bytes("a"), bytes("4"));
      store.sync();
      store.write(
          store
              .newBatch()
              .put(bytes(""), bytes(""))
              .delete(store.family("other"), bytes("x"))
              .deleteRange(bytes("e"), bytes("g")));
      store.put(bytes("f"), bytes("5"));
      return disk.afterKill();
    }
  }

  static SimulatedDisk copy() {
    return DISK.afterKill();
  }

  static String logName() {
    return DISK.names(HOME).stream().filter(name -> name.endsWith(".log")).findAny().orElseThrow();
  }

  /**
   * Returns whether the store opens. If not, no file may be gone. If so, it must hold the same when
   * read-only, when writable, and after a write and another open.
   */
  static boolean opens(SimulatedDisk disk) {
    List<String> files = disk.names(HOME);
    Map<String, String> expected;
    try (Store store = Stores.open(disk, Stores.on(NEVER).readOnly(true))) {
      expected = Stores.contents(store);
    } catch (OgiveException e) {
      expected = null;
    }
    Store opened;
    try {
      opened = Stores.open(disk, Stores.on(NEVER));
    } catch (OgiveException e) {
      check(expected == null, "it opens only read-only");
      check(disk.names(HOME).equals(files), "a failed open changed the files");
      check(disk.openHandles().isEmpty(), "a failed open left files open");
      return false;
    }
    try (Store store = opened) {
      check(Stores.contents(store).equals(expected), "it differs from the read-only store");
      try {
        store.family("new").put(bytes("k"), bytes("v"));
        expected.put("new/k", "v");
      } catch (OgiveException e) {
        check(e.getMessage().contains("past the limits"), "it takes no write: " + e);
      }
    }
    try (Store store = Stores.open(disk, Stores.on(NEVER))) {
      check(Stores.contents(store).equals(expected), "it changed between two opens");
    }
    return true;
  }

  private static void check(boolean condition, String problem) {
    if (!condition) {
      throw new AssertionError(problem);
    }
  }
}
