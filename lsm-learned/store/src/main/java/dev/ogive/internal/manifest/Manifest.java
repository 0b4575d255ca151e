package dev.ogive.internal.manifest;

import java.util.List;

/**
 * What a store consists of, apart from the writes in its logs.
 *
 * @param nextFileNumber above the number of every file named here
 * @param firstLog logs with lower numbers hold nothing that the tables lack
 * @param flushedSequence the last write that the tables hold
 * @param nextFamilyId ids are never reused, so a dropped family's writes in a log stay dead
 * @param families oldest first, starting with the default one
 */
public record Manifest(
    long nextFileNumber,
    long firstLog,
    long flushedSequence,
    int nextFamilyId,
    List<FamilyEntry> families) {
  public static final int LEVELS = 7;
  public static final int DEFAULT_FAMILY_ID = 0;

  /** A column family. Its tables go by level; level 0 newest first, the others in key order. */
  public record FamilyEntry(int id, String name, List<TableEntry> tables) {}

  /**
   * A live table.
   *
   * @param sequenceBase the sequence of an ingested table's entries, or else 0
   */
  public record TableEntry(long number, int level, long fileBytes, long sequenceBase) {}

  public static Manifest ofNewStore(String defaultFamily) {
    FamilyEntry family = new FamilyEntry(DEFAULT_FAMILY_ID, defaultFamily, List.of());
    return new Manifest(1, 1, 0, DEFAULT_FAMILY_ID + 1, List.of(family));
  }
}
