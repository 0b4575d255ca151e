package dev.ogive.internal.maintenance;

import dev.ogive.internal.catalog.Catalog;
import dev.ogive.internal.catalog.SavedMisses;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.StoreDirectory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Makes another directory a store with the same tables. Its manifest is written last. This object's
 * monitor is the checkpoint lock, so that two checkpoints cannot both find one directory empty.
 */
public final class Checkpoint {
  private final StoreDirectory directory;
  private final Catalog catalog;
  private final SavedMisses savedMisses;

  /** Takes the store's directory on an unguarded disk, since only the target is changed. */
  public Checkpoint(StoreDirectory directory, Catalog catalog, SavedMisses savedMisses) {
    this.directory = directory;
    this.catalog = catalog;
    this.savedMisses = savedMisses;
  }

  synchronized void write(Path path, Runnable flush) {
    try {
      StoreDirectory target = new StoreDirectory(directory.disk(), path);
      if (!target.isVacant()) {
        throw new IllegalArgumentException("A checkpoint needs an empty directory: " + path);
      }
      flush.run();
      try (Catalog.Pinned pinned = catalog.pin()) {
        target.create();
        target = target.withRealPath();
        fill(target, pinned.manifest().asCheckpoint(), pinned.tables());
      }
      savedMisses.copyTo(target);
    } catch (IOException e) {
      throw directory.failure("write a checkpoint to " + path + " of", e);
    }
  }

  /** Waits for a checkpoint under way, whose tables the directory's next writer might delete. */
  public synchronized void awaitStop() {}

  private static void fill(StoreDirectory target, Manifest manifest, List<LiveTable> tables)
      throws IOException {
    try {
      for (LiveTable table : tables) {
        Path copy = target.resolve(table.file());
        table.checkIsAt(table.path());
        if (!target.disk().link(table.path(), copy)) {
          target.copyIn(table.path(), table.file());
        }
        table.checkIsAt(copy);
      }
      target.sync();
      target.prepareManifest(manifest);
      target.switchManifest();
    } catch (IOException | RuntimeException | Error e) {
      target.discard(target.manifestPath());
      tables.forEach(table -> target.discard(target.resolve(table.file())));
      try {
        target.discardPreparedManifest();
      } catch (IOException discarding) {
        e.addSuppressed(discarding);
      }
      throw e;
    }
  }
}
