package dev.ogive.rocksdb.internal.migration;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.ColumnFamily;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.rocksdb.Migration.FamilySummary;
import dev.ogive.rocksdb.Migration.Progress;
import dev.ogive.rocksdb.internal.directory.DatabaseLocation;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase.Family;
import dev.ogive.rocksdb.internal.table.EntryKind;
import dev.ogive.rocksdb.internal.table.RocksCursor;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;
import dev.ogive.table.TableWriter;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.entry.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;

/** Writes each of RocksDB's column families as sorted tables, which a new store ingests. */
public final class Import {
  private final ReadOnlyDatabase source;
  private final Staging staging;
  private final StoreOptions options;
  private final Consumer<Progress> progress;

  private Import(
      ReadOnlyDatabase source, Staging staging, StoreOptions options, Consumer<Progress> progress) {
    this.source = source;
    this.staging = staging;
    this.options = options;
    this.progress = progress;
  }

  public static List<FamilySummary> run(
      DatabaseLocation location, Path to, StoreOptions options, Consumer<Progress> progress) {
    Path from = location.path();
    if (location.basis() == DatabaseLocation.Basis.NO_LOG_FOUND) {
      System.getLogger("dev.ogive.rocksdb").log(System.Logger.Level.WARNING, location.finding());
    }
    try (ReadOnlyDatabase source = ReadOnlyDatabase.open(location)) {
      source.families().forEach(family -> checkImportable(from, family));
      try (Staging staging = Staging.beside(to, from)) {
        source.tables().forEach(table -> checkNoWideColumns(table.path()));
        List<FamilySummary> copied = new Import(source, staging, options, progress).copyAll();
        StoreOptions readOnly = StoreOptions.builder().readOnly(true).build();
        try (Store store = Store.open(staging.database(), readOnly)) {
          for (FamilySummary family : copied) {
            Pass.compare(family, store.family(family.name()).scan(KeyRange.all()), progress);
          }
        }
        staging.publish();
        return copied;
      }
    } catch (IOException e) {
      throw new OgiveException("Cannot import " + from + " into " + to + ": " + e, e);
    }
  }

  private static void checkImportable(Path from, Family family) {
    if (!family.isBytewise()) {
      throw new UnsupportedFormatException(
          from, "the comparator " + family.comparator() + " in column family " + family.name());
    }
    if (!Arrays.equals(family.name().getBytes(UTF_8), family.nameBytes())) {
      String name = HexFormat.of().formatHex(family.nameBytes());
      throw new UnsupportedFormatException(
          from, "a column family name that is not UTF-8, 0x" + name);
    }
  }

  /** An iterator shows only the default column of such an entry, and the others would be lost. */
  private static void checkNoWideColumns(Path file) {
    boolean found = false;
    try (RocksTable table = RocksTable.open(file)) {
      for (RocksCursor entries = table.cursor(); !found && entries.next(); ) {
        found = entries.kind() == EntryKind.WIDE_COLUMNS;
      }
    } catch (OgiveException e) {
      return; // RocksDB may still read the file, and says so if it cannot.
    }
    if (found) {
      throw new UnsupportedFormatException(file, "wide columns");
    }
  }

  private List<FamilySummary> copyAll() {
    List<FamilySummary> copied = new ArrayList<>();
    try (Store store = Store.open(staging.database(), options)) {
      source.families().forEach(family -> store.family(family.name()));
      for (Family family : source.families()) {
        copied.add(copy(family, store.family(family.name())));
      }
    }
    return List.copyOf(copied);
  }

  private FamilySummary copy(Family from, ColumnFamily to) {
    Cursor entries = source.scan(from, KeyRange.all());
    try (Pass pass = Pass.copying(from.name(), source.estimateKeys(from), entries, progress)) {
      List<Path> tables = new ArrayList<>();
      while (pass.next()) {
        tables.add(writeTable(pass, from.name()));
      }
      if (!tables.isEmpty()) {
        to.ingestByMoving(tables);
      }
      return pass.summary();
    }
  }

  private Path writeTable(Pass pass, String family) {
    Path file = staging.newTableFile();
    long endBytes = pass.bytes() + options.tableBytes();
    try (TableWriter writer = TableWriter.create(file, options.table(family))) {
      do {
        checkLimits(pass, family);
        writer.put(pass.key(), pass.value());
      } while (pass.bytes() < endBytes && pass.next());
      writer.finish();
    }
    return file;
  }

  private static void checkLimits(Pass pass, String family) {
    try {
      Limits.checkKey(pass.key().length);
      Limits.checkValue(pass.value().length);
    } catch (IllegalArgumentException e) {
      String start = HexFormat.of().formatHex(pass.key(), 0, Math.min(pass.key().length, 32));
      throw new OgiveException(
          e.getMessage() + ", at the key that starts 0x" + start + " in column family " + family,
          e);
    }
  }
}
