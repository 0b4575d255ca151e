package dev.ogive.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.ogive.internal.level.Levels;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.table.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Makes another directory a store with the same tables. Its manifest is written last. */
final class Checkpoint {
  private Checkpoint() {}

  static void write(Engine engine, Path path) {
    engine.checkWritable();
    Disk disk = engine.directory.disk();
    StoreDirectory target = new StoreDirectory(disk, path);
    List<Levels> pinned = new ArrayList<>();
    try {
      if (disk.exists(path) && !disk.list(path).isEmpty()) {
        throw new IllegalArgumentException("A checkpoint needs an empty directory: " + path);
      }
      engine.flush();
      Manifest manifest;
      synchronized (engine.catalog) {
        manifest = engine.catalog.describe();
        engine.catalog.families().forEach(it -> pinned.add(requireNonNull(it.pinLevels())));
      }
      fill(target, manifest, pinned.stream().flatMap(it -> it.layout().tables().stream()).toList());
      engine.savedMisses.copyTo(target);
    } catch (IOException e) {
      throw engine.directory.failure("write a checkpoint to " + path + " of", e);
    } finally {
      pinned.forEach(Levels::unpin);
      engine.compactor.schedule();
    }
  }

  private static void fill(StoreDirectory target, Manifest manifest, List<LiveTable> tables)
      throws IOException {
    target.create();
    try {
      for (LiveTable table : tables) {
        if (!target.disk().link(table.path(), target.resolve(table.file()))) {
          target.copyIn(table.path(), table.file());
        }
      }
      target.sync();
      target.prepareManifest(manifest);
      target.switchManifest();
    } catch (IOException e) {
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
