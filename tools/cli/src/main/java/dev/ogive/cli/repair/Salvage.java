package dev.ogive.cli.repair;

import static java.util.Objects.requireNonNull;

import dev.ogive.ColumnFamily;
import dev.ogive.Store;
import dev.ogive.cli.data.Outputs;
import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.data.RocksOpener;
import dev.ogive.cli.data.WorkDirectory;
import dev.ogive.cli.load.TableSeries;
import dev.ogive.cli.terminal.Progress;
import dev.ogive.cli.text.Escapes;
import dev.ogive.internal.salvage.FamilyRemains;
import dev.ogive.internal.salvage.Losses;
import dev.ogive.internal.salvage.StoreRemains;
import dev.ogive.internal.salvage.SurvivorMerge;
import dev.ogive.internal.salvage.Survivors;
import dev.ogive.internal.salvage.TableSurvivors;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableWriter;
import dev.ogive.table.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Copies what is intact to a new table or store, which appears only when it is complete. */
public final class Salvage {
  private final Path source;
  private final Path target;
  private final Losses losses = new Losses(Salvage::wholeKey);
  private final Progress progress;
  private long keys;

  public Salvage(Path source, Path target, Progress progress) {
    this.source = source;
    this.target = target;
    this.progress = progress;
  }

  public Losses losses() {
    return losses;
  }

  /** Returns the number of keys copied. */
  public long run(RocksOpener rocksDb) throws IOException {
    PathKind kind = PathKind.of(source);
    Path real = Outputs.requireFreeTarget(source, target);
    Path parent = Files.createDirectories(requireNonNull(real.getParent()));
    try (WorkDirectory work = WorkDirectory.in(parent, source)) {
      Path unfinished = work.path().resolve("salvaged");
      switch (kind) {
        case STORE -> copyStore(unfinished, work.path());
        case TABLE -> copyTable(unfinished);
        case ROCKSDB_TABLE -> copyRocksTable(unfinished);
        case ROCKSDB_DIRECTORY -> copyRocksDirectory(rocksDb, unfinished, work.path());
      }
      Files.move(unfinished, real, StandardCopyOption.ATOMIC_MOVE);
      Disk.local().syncDirectory(parent);
    }
    return keys;
  }

  private void copyTable(Path out) throws IOException {
    try (TableSurvivors table = new TableSurvivors(source, 0, losses)) {
      copyFile(table, table.options(), out);
    }
  }

  private void copyRocksTable(Path out) throws IOException {
    try (RocksTable table = RocksTable.open(source)) {
      copyFile(new RocksSurvivors(table, losses), TableOptions.defaults(), out);
    }
  }

  private void copyFile(Survivors survivors, TableOptions options, Path out) throws IOException {
    try (TableWriter writer = TableWriter.create(out, options)) {
      copy(List.of(survivors), writer::put);
      writer.finish();
    }
  }

  private void copyStore(Path out, Path work) throws IOException {
    try (StoreRemains remains = new StoreRemains(source, losses);
        Store store = Store.open(out)) {
      for (Map.Entry<String, FamilyRemains> named : remains.gather().entrySet()) {
        FamilyRemains family = named.getValue();
        copyFamily(family.sources(), family.options(), store.family(named.getKey()), work);
      }
    }
    if (!losses.lost().isEmpty()) {
      losses.warn(
          "where an entry is lost, an older value or a deleted key may return in its place");
    }
  }

  private void copyRocksDirectory(RocksOpener rocksDb, Path out, Path work) throws IOException {
    try (ReadOnlyDatabase database = rocksDb.read(source);
        Store store = Store.open(out)) {
      for (ReadOnlyDatabase.Family family : database.families()) {
        Survivors survivors = new RocksFamilySurvivors(source, database, family, losses);
        copyFamily(List.of(survivors), TableOptions.defaults(), store.family(family.name()), work);
      }
    }
  }

  private void copyFamily(
      List<Survivors> sources, TableOptions options, ColumnFamily into, Path work)
      throws IOException {
    try (TableSeries tables = new TableSeries(work, options, List.of())) {
      copy(sources, tables::add);
      into.ingestByMoving(tables.finish());
    }
  }

  private void copy(List<Survivors> sources, BiConsumer<byte[], byte[]> sink) throws IOException {
    BiConsumer<byte[], byte[]> counting = (key, value) -> progress.stepTo(++keys);
    new SurvivorMerge(sources).drain(sink.andThen(counting), source, losses);
  }

  private static String wholeKey(byte[] key) {
    return Escapes.readsAsText(key) ? "\"" + Escapes.escape(key) + "\"" : Escapes.hex(key);
  }
}
