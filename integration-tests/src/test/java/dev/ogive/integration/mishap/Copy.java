package dev.ogive.integration.mishap;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The files of a store, from which a mishap takes one or all.
 *
 * @param states what they may open as
 * @param ifLogIsDamaged what they may open as if another mishap hits their log
 * @param index where in the model's history they were copied, or 0 for another store
 */
record Copy(
    Origin origin,
    Map<String, byte[]> files,
    List<TreeMap<String, String>> states,
    List<TreeMap<String, String>> ifLogIsDamaged,
    int index) {
  /** Where the files come from. */
  enum Origin {
    /** The same store, copied between two calls. */
    BACKUP,
    CHECKPOINT,
    /** A store with the same file numbers and sizes, and other values. */
    TWIN
  }
}
