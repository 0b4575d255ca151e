package dev.ogive.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.open.Recovered;
import dev.ogive.internal.open.Recovery;
import dev.ogive.table.internal.io.Disk;
import java.nio.file.Path;

/** Opens a store on a disk. */
public final class LocalStore {
  private LocalStore() {}

  /**
   * Opens a store on any disk. With resources whose executor runs tasks at once, or only when a
   * test says so, one thread's calls on the disk come in the same order every time.
   */
  public static Store open(Path directory, StoreOptions options, Disk disk) {
    ResourcePool pool = ResourcePool.of(requireNonNull(options, "options").resources());
    Recovered recovered =
        Recovery.open(new StoreDirectory(disk, directory.toAbsolutePath()), options, pool.cache);
    Engine engine;
    try {
      engine = new Engine(recovered, options, pool);
    } catch (RuntimeException | Error e) {
      recovered.release("The store did not open");
      throw e;
    }
    return engine.start();
  }
}
