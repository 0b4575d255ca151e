package dev.ogive.internal.maintenance;

import dev.ogive.internal.background.Compactor;
import dev.ogive.internal.background.Flusher;
import dev.ogive.internal.background.Throttle;
import dev.ogive.internal.background.Workplace;
import dev.ogive.internal.catalog.Catalog;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.catalog.Lifecycle;
import dev.ogive.internal.catalog.TableChange;
import dev.ogive.internal.level.Layout;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.internal.write.Journal;
import dev.ogive.table.internal.file.TableAccess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Adds outside tables to a family with one change of the manifest. They are brought into the
 * directory and checked while writes go on; writes pause for the last flush and the change itself.
 */
public final class Ingestion {
  private final StoreDirectory directory;
  private final TableAccess access;
  private final Lifecycle lifecycle;
  private final Catalog catalog;
  private final Journal journal;
  private final Throttle throttle;
  private final Flusher flusher;
  private final Compactor compactor;
  private final IncomingTables incoming;

  public Ingestion(
      Workplace workplace,
      TableAccess access,
      Catalog catalog,
      Journal journal,
      Throttle throttle,
      Flusher flusher,
      Compactor compactor) {
    directory = workplace.directory();
    lifecycle = workplace.lifecycle();
    this.access = access;
    this.catalog = catalog;
    this.journal = journal;
    this.throttle = throttle;
    this.flusher = flusher;
    this.compactor = compactor;
    incoming = new IncomingTables(directory, access);
  }

  void run(Family family, List<Path> sources, boolean move) {
    List<Path> filled = sources.stream().filter(it -> incoming.hasEntries(it, move)).toList();
    if (!filled.isEmpty()) {
      compactor.asLongWork(() -> add(family, filled, move));
    }
    if (move) {
      sources.forEach(directory::discard);
    }
  }

  private void add(Family family, List<Path> sources, boolean move) {
    List<StoreFile> unowned = new ArrayList<>();
    try {
      List<IncomingTables.Staged> staged = new ArrayList<>();
      for (Path source : sources) {
        lifecycle.checkOpen();
        StoreFile file = StoreFile.of(StoreFile.Kind.STAGED, catalog.newFileNumber());
        unowned.add(file);
        staged.add(incoming.stage(source, file, move));
      }
      throttle.flushAll();
      compactor.betweenCompactions(() -> commitWhileWritesPause(family, staged, unowned));
    } catch (IOException e) {
      throw directory.failure("ingest into", e);
    } finally {
      unowned.forEach(file -> directory.discard(directory.resolve(file)));
    }
  }

  private void commitWhileWritesPause(
      Family family, List<IncomingTables.Staged> staged, List<StoreFile> unowned) {
    flusher.flushAll();
    try {
      journal.pauseFor(
          () -> {
            flusher.flushAll();
            family.checkLive();
            commit(family, staged, unowned);
          });
    } catch (IOException e) {
      throw directory.failure("ingest into", e);
    }
    compactor.updateBacklog();
  }

  /** {@code unowned} has the present name of each file, until the catalog takes them over. */
  private void commit(Family family, List<IncomingTables.Staged> staged, List<StoreFile> unowned)
      throws IOException {
    long sequence = catalog.flushedSequence();
    List<LiveTable> tables = new ArrayList<>(staged.size());
    try {
      for (int i = 0; i < staged.size(); i++) {
        StoreFile file = StoreFile.table(unowned.get(i).number(), family.id(), ++sequence);
        directory.disk().rename(directory.resolve(unowned.get(i)), directory.resolve(file));
        unowned.set(i, file);
        tables.add(LiveTable.open(directory, file, access));
        if (tables.get(i).table().fingerprint() != staged.get(i).fingerprint()) {
          throw new IOException(tables.get(i).path() + " changed after it was checked");
        }
      }
    } catch (IOException | RuntimeException | Error e) {
      tables.forEach(LiveTable::close);
      throw e;
    }
    unowned.clear();
    catalog.commit(
        List.of(new TableChange(family, layout -> place(tables, layout), tables, null)),
        0,
        sequence);
  }

  private static Layout place(List<LiveTable> tables, Layout before) {
    Layout layout = before;
    for (LiveTable table : tables) {
      layout = layout.with(layout.deepestFreeLevel(table.span()), List.of(table));
    }
    return layout;
  }
}
