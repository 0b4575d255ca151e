package dev.ogive.internal.catalog;

import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.Ownership;
import dev.ogive.internal.manifest.StoreDirectory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Replaces the manifest, and remembers when it cannot tell whether that worked. The catalog's lock
 * guards it.
 */
final class ManifestWriter {
  private final StoreDirectory directory;
  private final Ownership ownership;

  /** Logs whose names are known to survive a power loss. */
  private List<Long> namedLogs;

  private boolean inDoubt;

  /** Tables of failed commits, which the manifest on disk may list. */
  private final List<Path> tablesInDoubt = new ArrayList<>();

  ManifestWriter(StoreDirectory directory, Ownership ownership, List<Long> namedLogs) {
    this.directory = directory;
    this.ownership = ownership;
    this.namedLogs = namedLogs;
  }

  /** Whether a save failed so late that the manifest on disk may be ahead of memory. */
  boolean isInDoubt() {
    return inDoubt;
  }

  /** If this throws anything, the files of both the old and the new manifest must be kept. */
  void save(Manifest manifest, List<LiveTable> created) throws IOException {
    for (LiveTable table : created) {
      table.checkIsAt(table.path());
    }
    List<Long> logs = manifest.logs().needed();
    if (!created.isEmpty() || !namedLogs.containsAll(logs)) {
      directory.sync();
    }
    directory.prepareManifest(manifest);
    ownership.expect(manifest);
    inDoubt = true;
    directory.switchManifest();
    ownership.confirm(manifest);
    namedLogs = logs;
    inDoubt = false;
  }

  /** Gives up a table whose commit failed. Its file stays for as long as a manifest may list it. */
  void abandon(LiveTable table) {
    if (inDoubt) {
      table.close();
      tablesInDoubt.add(table.path());
    } else {
      table.discard();
    }
  }

  /** Called after a save has succeeded. */
  void deleteAbandoned() {
    tablesInDoubt.forEach(directory::discard);
    tablesInDoubt.clear();
  }
}
