package dev.ogive.internal.open;

import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.internal.catalog.Catalog;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.catalog.Timeline;
import dev.ogive.internal.compaction.NewTables;
import dev.ogive.internal.compaction.Rewrite;
import dev.ogive.internal.level.Layout;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.Manifest.FamilyEntry;
import dev.ogive.internal.manifest.Ownership;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.internal.memtable.Memtable;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.file.TableAccess.Deletion;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.FileStamp;
import dev.ogive.table.internal.page.PageCache;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Brings a store's files into memory. It deletes nothing until all of them have loaded. */
public final class Recovery {
  /** As much as memtables take by default. */
  private static final long MAX_REPLAY_BYTES =
      Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 8);

  /** Tiny memtables must not turn a large log into thousands of tables. */
  private static final int MAX_SPILLS = 32;

  private final Ownership ownership;
  private final StoreDirectory directory;
  private final StoreOptions options;
  private final TableAccess access;
  private final StoreImage image;
  private final Manifest manifest;
  private final AtomicLong nextFileNumber;

  private Recovery(
      Ownership ownership, StoreOptions options, TableAccess access, StoreImage image) {
    this.ownership = ownership;
    this.options = options;
    this.access = access;
    this.image = image;
    directory = ownership.guardedDirectory();
    manifest = image.manifest();
    nextFileNumber = new AtomicLong(image.nextFileNumber());
  }

  public static Recovered open(StoreDirectory named, StoreOptions options, PageCache cache) {
    try {
      if (!named.holdsStore()) {
        if (options.readOnly() || !options.createIfMissing()) {
          throw new OgiveException("There is no store at " + named.path());
        }
        named.create();
      }
      StoreDirectory directory = named.withRealPath();
      Deletion deletion = options.readOnly() ? Deletion.POSSIBLE : Deletion.NEVER;
      TableAccess access = new TableAccess(named.disk(), options.readMode(), cache, deletion);
      Ownership ownership =
          options.readOnly() ? Ownership.none(directory) : Ownership.take(directory);
      try {
        return open(ownership, options, access);
      } catch (IOException | RuntimeException | Error e) {
        try (ownership) {
          throw e;
        }
      }
    } catch (IOException e) {
      throw named.failure("open", e);
    }
  }

  private static Recovered open(Ownership ownership, StoreOptions options, TableAccess access)
      throws IOException {
    try {
      return attempt(ownership, options, access, true);
    } catch (ReplayedWrites.CannotSpill e) {
      // A full disk must not keep readers out.
      ownership.directory().log(Level.WARNING, "replaying the logs in memory: " + e.getCause());
      return attempt(ownership, options, access, false);
    }
  }

  private static Recovered attempt(
      Ownership ownership, StoreOptions options, TableAccess access, boolean maySpill)
      throws IOException {
    StoreDirectory directory = ownership.guardedDirectory();
    if (!options.readOnly()) {
      if (!directory.holdsStore()) {
        directory.prepareManifest(Manifest.ofNewStore(Store.DEFAULT_FAMILY));
        directory.switchManifest();
      }
      // The last owner may have died between replacing the manifest and syncing its name.
      directory.sync();
      directory.discardPreparedManifest();
    }
    try (StoreImage image = StoreImage.open(directory, access)) {
      ownership.confirm(image.manifest());
      return new Recovery(ownership, options, access, image).load(maySpill);
    }
  }

  private Recovered load(boolean maySpill) throws IOException {
    Map<Integer, Layout> layouts = layouts();
    long limitBytes = maySpill ? replayLimitBytes() : Long.MAX_VALUE;
    ReplayedWrites writes = new ReplayedWrites(manifest.families(), limitBytes, this::spill);
    long lastSequence;
    try {
      lastSequence = image.replayLogs(writes::apply);
      if (writes.hasSpilled() && !options.readOnly()) {
        writes.spill(lastSequence);
      }
    } catch (IOException | RuntimeException | Error e) {
      writes.allTables().forEach(LiveTable::discard);
      throw e;
    }
    try {
      Timeline timeline = new Timeline(lastSequence);
      Catalog catalog = catalog(layouts, writes, timeline);
      List<Path> logs = image.logFiles().stream().map(directory::resolve).toList();
      if (!options.readOnly()) {
        image.leftovers().forEach(file -> directory.discard(directory.resolve(file)));
        if (writes.hasSpilled()) {
          commitSpilled(catalog, writes.allTables(), lastSequence);
          logs.forEach(directory::discard);
          logs = List.of();
        }
      }
      Recovered recovered = new Recovered(ownership, access, catalog, timeline, logs);
      image.handOverTables();
      return recovered;
    } catch (RuntimeException | Error e) {
      // The manifest on disk may list them. If it does not, the next attempt deletes them.
      writes.allTables().forEach(LiveTable::close);
      throw e;
    }
  }

  private long replayLimitBytes() throws IOException {
    if (options.readOnly()) {
      return 2 * MAX_REPLAY_BYTES; // What a live writer may hold, so that a look seldom spills.
    }
    long logBytes = 0;
    for (StoreFile log : image.logFiles()) {
      FileStamp stamp = directory.disk().stamp(directory.resolve(log));
      logBytes += stamp == null ? 0 : stamp.size();
    }
    return Math.min(MAX_REPLAY_BYTES, Math.max(2 * options.memtableBytes(), logBytes / MAX_SPILLS));
  }

  /** A read-only store spills to temporary files, which it deletes as soon as they are open. */
  private List<LiveTable> spill(FamilyEntry family, Memtable memtable, long sequence)
      throws IOException {
    if (!options.readOnly()) {
      return write(directory, access, family, memtable, sequence);
    }
    Disk disk = ownership.directory().disk();
    StoreDirectory temporary = new StoreDirectory(disk, disk.createTemporaryDirectory());
    try {
      TableAccess held = new TableAccess(disk, access.mode(), access.cache(), Deletion.CERTAIN);
      List<LiveTable> tables = write(temporary, held, family, memtable, sequence);
      tables.forEach(table -> temporary.discard(table.path()));
      return tables;
    } finally {
      temporary.discard(temporary.path());
    }
  }

  private List<LiveTable> write(
      StoreDirectory target,
      TableAccess reading,
      FamilyEntry family,
      Memtable memtable,
      long sequence) {
    NewTables.Home home = new NewTables.Home(target, reading, nextFileNumber::getAndIncrement);
    TableOptions tableOptions = options.table(family.name());
    NewTables output =
        new NewTables(home, family.id(), family.name(), sequence, tableOptions, List.of());
    return new Rewrite(output, new long[0], false).flush(memtable);
  }

  /** The families hold the tables already. One manifest takes them all, so no batch is cut. */
  private void commitSpilled(Catalog catalog, List<LiveTable> spilled, long lastSequence) {
    try {
      for (LiveTable table : spilled) {
        table.checkIsAt(table.path());
      }
      directory.sync();
      catalog.commit(List.of(), catalog.newFileNumber(), lastSequence);
    } catch (IOException | OgiveException e) {
      throw new ReplayedWrites.CannotSpill(e);
    }
  }

  private Catalog catalog(Map<Integer, Layout> layouts, ReplayedWrites writes, Timeline timeline) {
    List<Family> families = new ArrayList<>();
    for (FamilyEntry entry : manifest.families()) {
      int id = entry.id();
      Layout layout = layouts.getOrDefault(id, Layout.EMPTY).with(0, writes.tables(id));
      families.add(
          new Family(id, entry.name(), options.table(entry.name()), layout, writes.memtable(id)));
    }
    Manifest.Logs listed = manifest.logs();
    List<Long> found = image.logFiles().stream().map(StoreFile::number).toList();
    Manifest present =
        new Manifest(
            nextFileNumber.get(),
            manifest.flushedSequence(),
            new Manifest.Logs(listed.first(), listed.chain(), found, listed.syncedSequence()),
            manifest.nextFamilyId(),
            manifest.families());
    return new Catalog(directory, ownership, present, families, timeline);
  }

  private Map<Integer, Layout> layouts() {
    record Place(int family, int level) {}
    Map<Place, List<LiveTable>> levels = new HashMap<>();
    for (ListedTable listed : image.tables()) {
      Place place = new Place(listed.family().id(), listed.entry().level());
      levels.computeIfAbsent(place, absent -> new ArrayList<>()).add(listed.toLive(directory));
    }
    Map<Integer, Layout> layouts = new HashMap<>();
    levels.forEach(
        (place, tables) -> {
          if (place.level > 0 && !Layout.areDisjoint(tables)) {
            throw new CorruptionException(
                directory.manifestPath(),
                "manifest",
                0,
                "the tables of level " + place.level + " overlap");
          }
          Layout layout = layouts.getOrDefault(place.family, Layout.EMPTY);
          layouts.put(place.family, layout.with(place.level, tables));
        });
    return layouts;
  }
}
