package dev.ogive.internal.salvage;

import dev.ogive.table.internal.entry.RangeTombstone;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is left of one table or of the logs: versions in key order, and range deletions. */
public interface Survivors {
  /** Returns null at the end. A key's newest version comes first. */
  @Nullable Survivor next() throws IOException;

  List<RangeTombstone> rangeTombstones();
}
