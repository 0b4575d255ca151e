package dev.ogive.cli.repair;

import dev.ogive.Store;
import dev.ogive.cli.text.Units;
import dev.ogive.internal.log.LogRemains;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.file.TableProperties;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Sorts what is left of a store's files into column families, with or without its manifest. */
final class StoreRemains implements Closeable {
  private final StoreDirectory directory;
  private final Losses losses;
  private final NavigableMap<Integer, Family> families = new TreeMap<>();
  private long lastLogged;

  /** The survivors of one column family. */
  static final class Family {
    final List<TableSurvivors> tables = new ArrayList<>();
    final LogSurvivors log = new LogSurvivors();
    @Nullable String name;
  }

  StoreRemains(Path path, Losses losses) {
    directory = new StoreDirectory(Disk.local(), path);
    this.losses = losses;
  }

  /** Opens the files, and returns the families by name. */
  Map<String, Family> gather() throws IOException {
    Manifest manifest = manifest();
    family(Manifest.DEFAULT_FAMILY_ID).name = Store.DEFAULT_FAMILY;
    if (manifest == null) {
      addAllTables();
    } else {
      addListedTables(manifest);
    }
    addLogs(manifest);
    if (manifest != null && !manifest.equals(directory.readManifest())) {
      throw new OgiveException(directory.path() + " is changing; stop its service, or try again");
    }
    Map<String, Family> named = new LinkedHashMap<>();
    // A name that was dropped and made again belongs to the higher id.
    families.descendingMap().forEach((id, family) -> named.put(nameOf(id, family, named), family));
    return named;
  }

  private String nameOf(int id, Family family, Map<String, Family> taken) {
    if (family.name != null && !taken.containsKey(family.name)) {
      return family.name;
    }
    String name = "family-" + id;
    losses.warn(
        "the name of column family " + id + " is lost or was reused; it is now '" + name + "'");
    return name;
  }

  private Family family(int id) {
    return families.computeIfAbsent(id, absent -> new Family());
  }

  private @Nullable Manifest manifest() throws IOException {
    String state = "missing";
    try {
      if (Files.exists(directory.manifestPath())) {
        return directory.readManifest();
      }
    } catch (CorruptionException | ForeignFileException e) {
      state = "damaged";
    }
    losses.warn(
        "the manifest is "
            + state
            + ", so every table and log here was merged. If a crash left replaced files behind,"
            + " deleted keys, older values and dropped families may return; a missing file cannot"
            + " be noticed");
    return null;
  }

  private void addListedTables(Manifest manifest) throws IOException {
    for (Manifest.FamilyEntry entry : manifest.families()) {
      Family family = family(entry.id());
      family.name = entry.name();
      for (Manifest.TableEntry table : entry.tables()) {
        Path path =
            directory.resolve(StoreFile.table(table.number(), entry.id(), table.sequenceBase()));
        if (Files.exists(path)) {
          family.tables.add(0, new TableSurvivors(path, table.sequenceBase(), losses));
        } else {
          losses.lost(
              path, "the whole table, from level " + table.level() + " of '" + entry.name() + "'");
        }
      }
    }
  }

  private void addAllTables() throws IOException {
    for (StoreFile file : directory.files()) {
      if (file.kind() == StoreFile.Kind.TABLE) {
        TableSurvivors table =
            new TableSurvivors(directory.resolve(file), file.sequenceBase(), losses);
        TableProperties properties = table.properties();
        Map<String, String> extra = properties == null ? Map.of() : properties.extra();
        String id = extra.get("ogive.family.id");
        if (id == null && file.sequenceBase() == 0) {
          losses.warn(file.name() + ": its column family is lost; it was put in the default one");
        }
        Family family = family(id == null ? file.familyId() : Integer.parseInt(id));
        family.tables.add(table);
        family.name = extra.getOrDefault("ogive.family", family.name);
      }
    }
  }

  private void addLogs(@Nullable Manifest manifest) throws IOException {
    lastLogged = manifest == null ? -1 : manifest.flushedSequence();
    for (StoreFile file : directory.files()) {
      if (file.kind() != StoreFile.Kind.LOG
          || (manifest != null && file.number() < manifest.logs().first())) {
        continue;
      }
      Path path = directory.resolve(file);
      try (ReadableFile log = Disk.local().open(path)) {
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
  }

  private void noteMissing(Path log, long lastExpected) {
    if (lastLogged >= 0 && lastExpected > lastLogged) {
      losses.lost(
          log,
          Units.count(lastExpected - lastLogged, "write")
              + " after sequence "
              + lastLogged
              + ", to unknown keys");
      lastLogged = lastExpected;
    }
  }

  @Override
  public void close() throws IOException {
    for (Family family : families.values()) {
      for (TableSurvivors table : family.tables) {
        table.close();
      }
    }
  }
}
