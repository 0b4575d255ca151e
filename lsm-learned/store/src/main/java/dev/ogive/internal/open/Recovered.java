package dev.ogive.internal.open;

import dev.ogive.internal.catalog.Catalog;
import dev.ogive.internal.catalog.Timeline;
import dev.ogive.internal.manifest.Ownership;
import dev.ogive.table.internal.file.TableAccess;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.List;

/**
 * A store whose files are open and whose logs are replayed.
 *
 * @param logs the logs whose writes are in the families' memtables
 */
public record Recovered(
    Ownership ownership, TableAccess access, Catalog catalog, Timeline timeline, List<Path> logs) {
  /** Closes the tables, and then lets go of the directory. */
  public void release(String reason) {
    try (ownership) {
      catalog.close(reason);
    } catch (IOException e) {
      ownership.directory().log(Level.WARNING, "cannot release the lock: " + e);
    }
  }
}
