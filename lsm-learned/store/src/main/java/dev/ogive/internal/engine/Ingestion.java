package dev.ogive.internal.engine;

import dev.ogive.internal.engine.Catalog.Change;
import dev.ogive.internal.level.Layout;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Adds outside tables to a family with one change of the manifest. They are checked and brought
 * into the directory while writes go on; writes pause for the last flush and the change itself.
 */
final class Ingestion {
  private final Engine engine;
  private final Family family;
  private final boolean move;
  private final StoreDirectory directory;
  private final Disk disk;
  private final List<StoreFile> staged = new ArrayList<>();

  Ingestion(Engine engine, Family family, boolean move) {
    this.engine = engine;
    this.family = family;
    this.move = move;
    directory = engine.directory;
    disk = directory.disk();
  }

  void run(List<Path> tables) {
    List<Path> sources = List.copyOf(tables);
    family.checkLive();
    engine.checkWritable();
    List<Path> filled = sources.stream().filter(this::checkAndHasEntries).toList();
    if (!filled.isEmpty()) {
      engine.throttle.awaitLevel0();
      engine.compactor.exclusively(() -> add(filled));
    }
    if (move) {
      sources.forEach(directory::discard);
    }
  }

  private boolean checkAndHasEntries(Path source) {
    Table table = Table.open(source, engine.tableAccess, 0);
    try {
      if (isInStore(source)
          || table.properties().largestSequence() > 0
          || !table.rangeTombstones().isEmpty()
          || table.properties().extra().containsKey(FamilyTables.FAMILY_ID)) {
        throw new IllegalArgumentException(
            source + " belongs to a store; only tables from TableWriter can be ingested");
      }
      table.verify();
      return table.properties().entries() > 0;
    } finally {
      table.close();
    }
  }

  /** Moving a table out of a store's directory would break that store. */
  private boolean isInStore(Path source) {
    StoreFile file = StoreFile.parse(String.valueOf(source.getFileName()));
    return move && file != null && file.sequenceBase() > 0;
  }

  private void add(List<Path> sources) {
    try {
      for (Path source : sources) {
        engine.checkOpen();
        stage(source);
      }
      flush();
      engine.journal.lock.lock();
      try {
        flush();
        family.checkLive();
        commit();
      } finally {
        engine.journal.lock.unlock();
      }
    } catch (IOException e) {
      throw directory.failure("ingest into", e);
    } finally {
      staged.forEach(file -> directory.discard(directory.resolve(file)));
    }
    engine.compactor.updateBacklog();
  }

  private void flush() {
    engine.flusher.seal();
    engine.flusher.flushSealed();
  }

  private void stage(Path source) throws IOException {
    StoreFile file = StoreFile.of(StoreFile.Kind.STAGED, engine.catalog.newFileNumber());
    staged.add(file);
    if (move && !engine.linkSyncFailed && disk.link(source, directory.resolve(file))) {
      engine.linkSyncFailed = true;
      disk.syncFile(directory.resolve(file));
      engine.linkSyncFailed = false;
    } else {
      directory.copyIn(source, file);
    }
  }

  private void commit() throws IOException {
    long sequence = engine.timeline.visible();
    List<LiveTable> tables = new ArrayList<>();
    try {
      for (int i = 0; i < staged.size(); i++) {
        StoreFile file = StoreFile.table(staged.get(i).number(), family.id, ++sequence);
        disk.rename(directory.resolve(staged.get(i)), directory.resolve(file));
        staged.set(i, file);
        tables.add(LiveTable.open(directory, file, engine.tableAccess));
      }
    } catch (IOException | RuntimeException e) {
      tables.forEach(LiveTable::close);
      throw e;
    }
    staged.clear();
    Change change = new Change(family, layout -> place(tables, layout), tables, null);
    try {
      engine.catalog.commit(List.of(change), 0, sequence);
    } catch (IOException e) {
      // The manifest on disk may have claimed the next sequences.
      engine.journal.raiseBarrier();
      throw e;
    }
    engine.timeline.publish(sequence);
  }

  private static Layout place(List<LiveTable> tables, Layout before) {
    Layout layout = before;
    for (LiveTable table : tables) {
      layout = layout.with(layout.deepestFreeLevel(table.span()), List.of(table));
    }
    return layout;
  }
}
