package dev.ogive.internal.salvage;

import dev.ogive.Store;
import dev.ogive.internal.compaction.NewTables;
import dev.ogive.internal.log.LogReader;
import dev.ogive.internal.log.LogRemains;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.internal.open.ListedTable;
import dev.ogive.internal.open.StoreImage;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.page.PageCache;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Sorts what is left of a store's files into column families, with or without its manifest. */
public final class StoreRemains implements Closeable {
  private final StoreDirectory directory;
  private final Losses losses;
  private final NavigableMap<Integer, FamilyRemains> families = new TreeMap<>();
  private long lastLogged;

  public StoreRemains(Path path, Losses losses) {
    directory = new StoreDirectory(Disk.local(), path);
    this.losses = losses;
  }

  /** Opens the files, and returns the families by name. */
  public NavigableMap<String, FamilyRemains> gather() throws IOException {
    family(Manifest.DEFAULT_FAMILY_ID).name = Store.DEFAULT_FAMILY;
    Manifest manifest = addListedTables();
    if (manifest == null) {
      addAllTables();
    }
    addLogs(manifest);
    if (manifest != null && !manifest.equals(directory.readManifest())) {
      throw new OgiveException(directory.path() + " is changing; stop its service, or try again");
    }
    NavigableMap<String, FamilyRemains> named = new TreeMap<>();
    // A name that was dropped and made again belongs to the higher id.
    families.descendingMap().forEach((id, family) -> named.put(nameOf(id, family, named), family));
    return named;
  }

  private String nameOf(int id, FamilyRemains family, Map<String, FamilyRemains> taken) {
    if (family.name != null && !taken.containsKey(family.name)) {
      return family.name;
    }
    String name = "family-" + id;
    losses.warn(
        "the name of column family " + id + " is lost or was reused; it is now '" + name + "'");
    return name;
  }

  private FamilyRemains family(int id) {
    return families.computeIfAbsent(id, absent -> new FamilyRemains());
  }

  /** Returns the manifest, or adds nothing and returns null if there is none to trust. */
  private @Nullable Manifest addListedTables() throws IOException {
    String state = "missing";
    if (directory.disk().exists(directory.manifestPath())) {
      TableAccess access = new TableAccess(directory.disk(), ReadMode.MAPPED, new PageCache(0, 16));
      try (StoreImage image = StoreImage.open(directory, access)) {
        if (image.tableAheadOfManifest() == null) {
          image.manifest().families().forEach(entry -> family(entry.id()).name = entry.name());
          for (ListedTable table : image.tables()) {
            add(table);
          }
          return image.manifest();
        }
        state = "older than some tables";
      } catch (CorruptionException | ForeignFileException e) {
        state = "damaged";
      }
    }
    losses.warn(
        "the manifest is "
            + state
            + ", so every table and log here was merged. If a crash left replaced files behind,"
            + " deleted keys, older values and dropped families may return; a missing file cannot"
            + " be noticed");
    return null;
  }

  private void add(ListedTable table) throws IOException {
    if (table.state() == ListedTable.State.MISSING_OR_REPLACED) {
      String place = "level " + table.entry().level() + " of '" + table.family().name() + "'";
      losses.lost(table.path(), "the whole table, from " + place);
    } else {
      family(table.family().id())
          .tables
          .add(0, new TableSurvivors(table.path(), table.entry().sequenceBase(), losses));
    }
  }

  private void addAllTables() throws IOException {
    for (StoreFile file : directory.files()) {
      if (file.kind() == StoreFile.Kind.TABLE) {
        TableSurvivors table =
            new TableSurvivors(directory.resolve(file), file.sequenceBase(), losses);
        String id = table.extraProperties().get(NewTables.FAMILY_ID);
        if (id == null && file.sequenceBase() == 0) {
          losses.warn(file.name() + ": its column family is lost; it was put in the default one");
        }
        FamilyRemains family = family(id == null ? file.familyId() : Integer.parseInt(id));
        family.tables.add(table);
        family.name = table.extraProperties().getOrDefault(NewTables.FAMILY_NAME, family.name);
      }
    }
  }

  private void addLogs(@Nullable Manifest manifest) throws IOException {
    lastLogged = manifest == null ? -1 : manifest.flushedSequence();
    List<StoreFile> present = directory.files();
    List<StoreFile> logs =
        manifest != null
            ? manifest.logs().among(present)
            : present.stream().filter(file -> file.kind() == StoreFile.Kind.LOG).toList();
    for (StoreFile log : logs) {
      if (present.contains(log)) {
        addLog(log, manifest);
      } else {
        losses.lost(directory.resolve(log), "the whole log, with writes to unknown keys");
      }
    }
    if (manifest != null && !logs.isEmpty()) {
      noteMissing(directory.resolve(logs.get(logs.size() - 1)), manifest.logs().syncedSequence());
    }
  }

  private void addLog(StoreFile file, @Nullable Manifest manifest) throws IOException {
    Path path = directory.resolve(file);
    try (ReadableFile log = directory.disk().open(path)) {
      if (manifest != null
          && new LogReader(log, path, file.number()).isOutside(manifest.logs().chain())) {
        if (manifest.logs().needed().contains(file.number())) {
          losses.lost(path, "the whole log, since a stray file has taken its place");
        } else {
          losses.warn(file.name() + " is from another store or another time, and was left out");
        }
        return;
      }
      long synced =
          LogRemains.read(
              log,
              file.number(),
              (operation, sequence) -> {
                noteMissing(path, sequence - 1);
                lastLogged = sequence;
                if (manifest == null || families.containsKey(operation.family())) {
                  family(operation.family()).log.add(operation, sequence);
                }
              });
      noteMissing(path, synced);
    }
  }

  private void noteMissing(Path log, long lastExpected) {
    long missing = lastExpected - lastLogged;
    if (lastLogged >= 0 && missing > 0) {
      String writes =
          String.format(Locale.ROOT, "%,d %s", missing, missing == 1 ? "write" : "writes");
      losses.lost(log, writes + " after sequence " + lastLogged + ", to unknown keys");
      lastLogged = lastExpected;
    }
  }

  @Override
  public void close() throws IOException {
    for (FamilyRemains family : families.values()) {
      for (TableSurvivors table : family.tables) {
        table.close();
      }
    }
  }
}
