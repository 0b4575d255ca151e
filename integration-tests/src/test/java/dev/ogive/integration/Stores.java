package dev.ogive.integration;

import dev.ogive.ReadView;
import dev.ogive.SharedResources;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.internal.engine.LocalStore;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Opens stores on simulated disks, and reads them whole. */
public final class Stores {
  /** Deep, so that opening has directories to create. */
  public static final Path HOME = Path.of("/disk/service/store");

  /** Runs background work inside the call that asked for it. */
  public static final Executor AT_ONCE = Runnable::run;

  /** Leaves all work to the callers that need it. */
  public static final Executor NEVER = task -> {};

  /** Held, because the logging framework forgets the level of a logger that is collected. */
  private static final Logger LOGGER = Logger.getLogger("dev.ogive");

  static {
    // Thousands of injected failures would each bring a warning.
    LOGGER.setLevel(Level.OFF);
  }

  private Stores() {}

  public static StoreOptions.Builder on(Executor executor) {
    return StoreOptions.builder().resources(SharedResources.builder().executor(executor).build());
  }

  public static Store open(SimulatedDisk disk, StoreOptions.Builder options) {
    return LocalStore.open(HOME, options.build(), disk);
  }

  /** Frees the mappings of a store whose process counts as dead. Its disk fails from here on. */
  public static void abandon(Store store, SimulatedDisk disk) {
    disk.setHook(
        call -> {
          throw new IOException("The process is dead");
        });
    try {
      store.close();
    } catch (OgiveException expected) {
      // It could not save its writes, and has let go of its files all the same.
    }
  }

  /** Every entry of every family, under "family/key". Each char stands for one byte. */
  public static TreeMap<String, String> contents(Store store) {
    TreeMap<String, String> all = new TreeMap<>();
    store.familyNames().forEach(name -> read(store.family(name), name + "/", all));
    return all;
  }

  public static void read(ReadView view, String prefix, Map<String, String> into) {
    try (Cursor cursor = view.scan(KeyRange.all())) {
      while (cursor.next()) {
        into.put(prefix + text(cursor.key()), text(cursor.value()));
      }
    }
  }

  public static String text(byte[] bytes) {
    return bytes == null ? null : new String(bytes, StandardCharsets.ISO_8859_1);
  }

  public static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }
}
