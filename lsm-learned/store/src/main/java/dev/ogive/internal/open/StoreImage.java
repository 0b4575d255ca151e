package dev.ogive.internal.open;

import dev.ogive.internal.compaction.NewTables;
import dev.ogive.internal.log.OperationReader;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.Manifest.FamilyEntry;
import dev.ogive.internal.manifest.Manifest.TableEntry;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The files of a store at one moment, held open so that a live writer may replace them. Taking it
 * changes nothing. Recovery and the tools that only look at a store both start from it.
 */
public final class StoreImage implements AutoCloseable {
  private static final int ATTEMPTS = 100;

  private final StoreDirectory directory;
  private final TableAccess access;
  private final Manifest manifest;
  private final List<StoreFile> files;
  private final StoreLogs logs;
  private final List<ListedTable> tables = new ArrayList<>();

  private StoreImage(StoreDirectory directory, TableAccess access) throws IOException {
    this.directory = directory;
    this.access = access;
    manifest = directory.readManifest();
    files = directory.files();
    logs = new StoreLogs(directory, manifest, files);
  }

  /** A table or a log that will not open does not fail this call, but any later use of it. */
  public static StoreImage open(StoreDirectory directory, TableAccess access) throws IOException {
    if (!directory.disk().exists(directory.manifestPath())) {
      throw new CorruptionException(directory.manifestPath(), "manifest", 0, "the file is missing");
    }
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      StoreImage image = new StoreImage(directory, access);
      boolean settled = false;
      try {
        settled = image.openFiles();
        if (settled) {
          return image;
        }
      } finally {
        if (!settled) {
          image.close();
        }
      }
    }
    throw new IOException("its files kept changing during " + ATTEMPTS + " attempts");
  }

  /** Returns false if a writer moved on meanwhile. It deletes files only after a new manifest. */
  private boolean openFiles() throws IOException {
    logs.open();
    Manifest.Logs now = directory.readManifest().logs();
    if (now.first() != manifest.logs().first() || now.chain() != manifest.logs().chain()) {
      return false;
    }
    for (FamilyEntry family : manifest.families()) {
      for (TableEntry entry : family.tables()) {
        tables.add(ListedTable.open(directory, access, manifest, family, entry));
      }
    }
    return tables.stream().allMatch(it -> it.failure() == null) || isCurrent();
  }

  public Manifest manifest() {
    return manifest;
  }

  /** False once a writer has changed the manifest. */
  public boolean isCurrent() throws IOException {
    return manifest.equals(directory.readManifest());
  }

  /** By family, and in the order in which a look-up tries them. */
  public List<ListedTable> tables() {
    return List.copyOf(tables);
  }

  /** The logs that follow on from the tables, oldest first. */
  List<StoreFile> logFiles() {
    return logs.files();
  }

  /** Hands over the writes that are in no table yet, oldest first. Returns the last sequence. */
  public long replayLogs(ObjLongConsumer<OperationReader> sink) throws IOException {
    AtomicBoolean unknownFamily = new AtomicBoolean();
    long lastSequence =
        logs.replay(
            (operation, sequence) -> {
              if (operation.family() >= manifest.nextFamilyId()) {
                unknownFamily.set(true);
              }
              sink.accept(operation, sequence);
            });
    // A family is in the manifest before its first write, which would pass for a dropped one's.
    if (unknownFamily.get() && isCurrent()) {
      throw new CorruptionException(
          directory.manifestPath(),
          "manifest",
          0,
          "it is older than the logs, which write to a column family that it does not know");
    }
    Path ahead = tableAheadOfManifest();
    if (ahead != null) {
      throw new CorruptionException(
          ahead,
          "table",
          0,
          "it holds later writes than the manifest knows of, as when a backup is copied over a"
              + " store and not into an empty directory");
    }
    return lastSequence;
  }

  /**
   * A writer lists a log before it takes a write. So beside a manifest without logs, a table with
   * later writes shows that the manifest is an old copy or another store's. Recovery would take the
   * table for a leftover, and delete it. Returns such a table, if there is one.
   */
  public @Nullable Path tableAheadOfManifest() throws IOException {
    if (!manifest.logs().isWritersOwn() || !manifest.logs().needed().isEmpty()) {
      return null;
    }
    for (StoreFile file : files) {
      if (file.kind() == StoreFile.Kind.TABLE
          && file.number() >= manifest.nextFileNumber()
          && storeSequenceOf(file) > manifest.flushedSequence()
          && isCurrent()) {
        return directory.resolve(file);
      }
    }
    return null;
  }

  /** 0 for a file that is no whole table, as a crash leaves them. */
  private long storeSequenceOf(StoreFile file) throws IOException {
    Path path = directory.resolve(file);
    try (Table table = Table.open(path, access, 0)) {
      String sequence = table.properties().extra().getOrDefault(NewTables.STORE_SEQUENCE, "");
      return sequence.matches("[0-9]{1,18}") ? Long.parseLong(sequence) : 0;
    } catch (CorruptionException | ForeignFileException unfinished) {
      return 0;
    } catch (OgiveException e) {
      if (directory.disk().exists(path)) {
        throw e;
      }
      return 0;
    }
  }

  /** Above the number of every file that was there. */
  long nextFileNumber() {
    long afterFiles = files.isEmpty() ? 0 : files.get(files.size() - 1).number() + 1;
    return Math.max(manifest.nextFileNumber(), afterFiles);
  }

  /** The numbered files that the manifest has no use for. */
  List<StoreFile> leftovers() {
    Set<StoreFile> needed = new HashSet<>(logs.files());
    tables.forEach(table -> needed.add(table.file()));
    return files.stream().filter(file -> !needed.contains(file)).toList();
  }

  /** Leaves the tables open at {@link #close}, for whoever has taken them over. */
  void handOverTables() {
    logs.close(); // First, so that an error here leaves the tables with this image.
    tables.clear();
  }

  @Override
  public void close() {
    try {
      tables.forEach(ListedTable::close);
    } finally {
      logs.close();
    }
  }
}
