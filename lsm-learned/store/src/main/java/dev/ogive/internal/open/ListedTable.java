package dev.ogive.internal.open;

import static java.util.Objects.requireNonNull;

import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.Manifest.FamilyEntry;
import dev.ogive.internal.manifest.Manifest.TableEntry;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.internal.manifest.TableSummary;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A table that the manifest lists: either open, or with the reason why not. */
public record ListedTable(
    FamilyEntry family,
    TableEntry entry,
    Path path,
    @Nullable Table opened,
    @Nullable OgiveException failure,
    State state) {

  /** What was found under the table's name. */
  public enum State {
    OPEN,
    /** Too damaged to open. */
    DAMAGED,
    /** Worse than damage, because the manifest itself may be the wrong one. */
    MISSING_OR_REPLACED,
    /** The disk failed, or a later release wrote it. */
    UNKNOWN
  }

  static ListedTable open(
      StoreDirectory directory,
      TableAccess access,
      Manifest manifest,
      FamilyEntry family,
      TableEntry entry)
      throws IOException {
    Path path = directory.resolve(family.fileOf(entry));
    if (!directory.disk().exists(path)) {
      return refused(family, entry, path, "the manifest lists it, but it is missing");
    }
    Table table;
    try {
      table = Table.open(path, access, entry.sequenceBase());
    } catch (ForeignFileException e) {
      OgiveException damage = new CorruptionException(path, "header", 0, "it is not a table", e);
      return new ListedTable(family, entry, path, null, damage, State.DAMAGED);
    } catch (OgiveException e) {
      return new ListedTable(
          family,
          entry,
          path,
          null,
          e,
          e instanceof CorruptionException ? State.DAMAGED : State.UNKNOWN);
    }
    String mismatch = mismatch(table, entry, manifest);
    if (mismatch != null) {
      table.close();
      return refused(family, entry, path, mismatch);
    }
    return new ListedTable(family, entry, path, table, null, State.OPEN);
  }

  private static @Nullable String mismatch(Table table, TableEntry entry, Manifest manifest) {
    TableSummary summary = entry.summary();
    if (table.fileBytes() != entry.fileBytes()) {
      return "the manifest lists it with " + entry.fileBytes() + " bytes";
    }
    if (summary != null && summary.fingerprint() != table.fingerprint()) {
      return "it is another table than the one that the manifest lists";
    }
    if (LiveTable.newestSequenceOf(table, entry.sequenceBase()) > manifest.flushedSequence()) {
      return "it is newer than the manifest says";
    }
    return null;
  }

  private static ListedTable refused(FamilyEntry family, TableEntry entry, Path path, String why) {
    OgiveException failure = new CorruptionException(path, "table", 0, why);
    return new ListedTable(family, entry, path, null, failure, State.MISSING_OR_REPLACED);
  }

  public StoreFile file() {
    return family.fileOf(entry);
  }

  /** Throws the failure, if there is one. */
  public Table table() {
    if (failure != null) {
      throw failure;
    }
    return requireNonNull(opened);
  }

  /** A damaged table becomes a stand-in, if the manifest knows which keys it must stop. */
  LiveTable toLive(StoreDirectory directory) {
    TableSummary summary = entry.summary();
    if (state == State.DAMAGED && summary != null && summary.hasSpan()) {
      return LiveTable.standIn(
          directory, file(), entry.fileBytes(), summary, requireNonNull(failure));
    }
    return LiveTable.of(table(), directory, file());
  }

  void close() {
    if (opened != null) {
      opened.close();
    }
  }
}
