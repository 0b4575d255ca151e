package dev.ogive.internal.compaction;

import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.internal.file.TableBuilder;
import dev.ogive.table.internal.file.TableProperties;

/** Makes the new tables of one column family. */
public interface TableFactory {
  StoreFile newFile();

  TableBuilder newBuilder(StoreFile file);

  /** Opens a finished table, or deletes it and throws. */
  LiveTable open(StoreFile file, TableProperties written);

  /** Throws if the work is no longer wanted. */
  void checkWanted();
}
