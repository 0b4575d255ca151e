package dev.ogive;

import java.nio.file.Path;

/**
 * The figures of one live table. {@link StoreStats} explains those that it sums. Immutable.
 *
 * <p>Only Ogive implements this interface, and a release may add methods to it.
 */
public interface TableStats {
  /** The table's file, which a later compaction may delete. */
  Path file();

  String family();

  int level();

  long fileBytes();

  long entries();

  long tombstones();

  long rangeTombstones();

  long indexBytes();

  long filterBytes();

  long pages();

  long fencePages();

  double meanErrorBytes();

  long maxErrorBytes();

  long filterFalsePositives();

  long filterRejections();

  /**
   * Whether the file would not open, or a compaction could not read it. Reads of its keys may fail,
   * and the store compacts around it. If it would not open, only its size is known.
   */
  boolean damaged();
}
