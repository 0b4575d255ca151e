package dev.ogive.table.internal.entry;

import dev.ogive.table.internal.filter.KeyFilter;
import dev.ogive.table.internal.model.ModelStep;
import java.nio.file.Path;
import java.util.List;

/** Is told each step of one real {@link Lookup}, in order. */
public interface LookupTrace {
  /** The steps that follow happen in a memtable. */
  default void askedMemtable() {}

  /** The steps that follow happen in this table, whose range holds the key. */
  default void askedTable(Path table) {}

  /** A range deletion in this source hides the key's versions below its sequence. */
  default void metRangeDeletion(RangeTombstone range) {}

  /** A table's filter was asked. A store may skip it. */
  default void askedFilter(KeyFilter filter, boolean mayContain) {}

  /** A table's point index was asked. If it did not lead to the key, the model is asked next. */
  default void askedPointIndex(long recordOffset, boolean ledToKey) {}

  /** A table's model chose a page. */
  default void predicted(List<ModelStep> steps, int page) {}

  /**
   * The page was searched. An empty page is not.
   *
   * @param slot where the key's record is among the page's entries, or -1 if it is not there
   */
  default void searchedPage(long offset, int bytes, int entries, int predictedSlot, int slot) {}

  /** This source has a version of the key, which ends the look-up. */
  default void foundVersion(long sequence, boolean tombstone) {}
}
