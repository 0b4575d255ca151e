package dev.ogive.internal.manifest;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a store consists of, apart from the writes in its logs.
 *
 * @param nextFileNumber above the number of every file named here
 * @param flushedSequence the last write that the tables hold
 * @param nextFamilyId ids are never reused, so a dropped family's writes in a log stay dead
 * @param families oldest first, starting with the default one
 */
public record Manifest(
    long nextFileNumber,
    long flushedSequence,
    Logs logs,
    int nextFamilyId,
    List<FamilyEntry> families) {
  public static final int LEVELS = 7;
  public static final int DEFAULT_FAMILY_ID = 0;

  /**
   * The logs that follow on from the tables.
   *
   * @param first logs with lower numbers hold nothing that the tables lack
   * @param chain a random number that each of them carries, which tells them from the logs of
   *     another store or another time. It is 0 in format 1, and -1 in a checkpoint
   * @param needed the logs that must exist, oldest first. A newer one may follow them
   * @param syncedSequence a write that is known to have reached the disk, with all before it
   */
  public record Logs(long first, long chain, List<Long> needed, long syncedSequence) {
    /** A chain that has no log yet. */
    public static Logs newChain(long first) {
      return new Logs(first, ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE), List.of(), 0);
    }

    static Logs ofFormat1(long first) {
      return new Logs(first, 0, List.of(), 0);
    }

    /** Whether a writer saved this for its own directory, and listed its logs. */
    public boolean isWritersOwn() {
      return chain > 0;
    }

    /** The logs to replay, oldest first: those that are needed, and later ones that are present. */
    public List<StoreFile> among(List<StoreFile> present) {
      Stream<StoreFile> listed = needed.stream().map(it -> StoreFile.of(StoreFile.Kind.LOG, it));
      return Stream.concat(listed, present.stream())
          .filter(file -> file.kind() == StoreFile.Kind.LOG && file.number() >= first)
          .distinct()
          .sorted(Comparator.comparingLong(StoreFile::number))
          .toList();
    }

    public Logs with(long log) {
      List<Long> more = Stream.concat(needed.stream(), Stream.of(log)).toList();
      return new Logs(first, chain, more, syncedSequence);
    }

    /** What is left once the tables hold all the logs below this number. */
    public Logs from(long log) {
      List<Long> left = needed.stream().filter(number -> number >= log).toList();
      return new Logs(Math.max(first, log), chain, left, syncedSequence);
    }

    public Logs syncedTo(long sequence) {
      return new Logs(first, chain, needed, Math.max(syncedSequence, sequence));
    }
  }

  /** A column family. Its tables go by level; level 0 newest first, the others in key order. */
  public record FamilyEntry(int id, String name, List<TableEntry> tables) {
    public StoreFile fileOf(TableEntry table) {
      return StoreFile.table(table.number, id, table.sequenceBase);
    }
  }

  /**
   * A live table.
   *
   * @param sequenceBase the sequence of an ingested table's entries, or else 0
   * @param summary null in format 1
   */
  public record TableEntry(
      long number, int level, long fileBytes, long sequenceBase, @Nullable TableSummary summary) {}

  public static Manifest ofNewStore(String defaultFamily) {
    FamilyEntry family = new FamilyEntry(DEFAULT_FAMILY_ID, defaultFamily, List.of());
    return new Manifest(1, 0, Logs.newChain(1), DEFAULT_FAMILY_ID + 1, List.of(family));
  }

  /** The same tables as a store of their own, which no log of this one can follow on from. */
  public Manifest asCheckpoint() {
    Logs none = new Logs(logs.first, -1, List.of(), 0);
    return new Manifest(nextFileNumber, flushedSequence, none, nextFamilyId, families);
  }
}
