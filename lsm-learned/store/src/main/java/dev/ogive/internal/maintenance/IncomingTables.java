package dev.ogive.internal.maintenance;

import dev.ogive.internal.compaction.NewTables;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Brings outside tables into a store's directory, and checks them there, where no later change to
 * the originals can reach a copy. One ingest at a time uses it.
 */
final class IncomingTables {
  /** A table in the directory that has passed every check. */
  record Staged(StoreFile file, int fingerprint) {}

  private final StoreDirectory directory;
  private final TableAccess access;

  /** Another fsync of a table whose fsync failed would prove nothing, so then tables are copied. */
  private boolean linkSyncFailed;

  IncomingTables(StoreDirectory directory, TableAccess access) {
    this.directory = directory;
    this.access = access;
  }

  /** Refuses at once what could never be ingested. An empty table is checked whole. */
  boolean hasEntries(Path source, boolean move) {
    try (Table table = Table.open(source, access, 0)) {
      checkOrigin(source, table, move);
      if (table.properties().entries() == 0) {
        table.verify();
      }
      return table.properties().entries() > 0;
    }
  }

  private static void checkOrigin(Path source, Table table, boolean move) {
    // Moving an ingested table out of a store's directory would break that store.
    StoreFile named = StoreFile.parse(String.valueOf(source.getFileName()));
    if ((move && named != null && named.sequenceBase() > 0)
        || table.properties().largestSequence() > 0
        || !table.rangeTombstones().isEmpty()
        || table.properties().extra().containsKey(NewTables.FAMILY_ID)) {
      throw new IllegalArgumentException(
          source + " belongs to a store; only tables from TableWriter can be ingested");
    }
  }

  Staged stage(Path source, StoreFile file, boolean move) throws IOException {
    Path path = directory.resolve(file);
    if (move && !linkSyncFailed && directory.disk().link(source, path)) {
      linkSyncFailed = true;
      directory.disk().syncFile(path);
      linkSyncFailed = false;
    } else {
      directory.copyIn(source, file);
    }
    try (Table table = Table.open(path, access, 0)) {
      checkOrigin(source, table, move);
      table.verify();
      return new Staged(file, table.fingerprint());
    } catch (CorruptionException | ForeignFileException e) {
      // If the original is damaged too, the error should name the file that the user knows.
      try (Table original = Table.open(source, access, 0)) {
        original.verify();
      }
      throw e;
    }
  }
}
