package dev.ogive.rocksdb.internal.migration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ogive.ColumnFamily;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.rocksdb.Migration.FamilySummary;
import dev.ogive.rocksdb.Migration.Progress;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.EnvOptions;
import org.rocksdb.IngestExternalFileOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.SstFileWriter;

/** Writes each of a store's column families as RocksDB's tables, which a new database ingests. */
public final class Export {
  /** The newest format that RocksDB 6 and 7 read. */
  private static final int FORMAT_VERSION = 5;

  private static final int BLOOM_BITS_PER_KEY = 10;

  private final Staging staging;
  private final Options options;
  private final Consumer<Progress> progress;

  private Export(Staging staging, Options options, Consumer<Progress> progress) {
    this.staging = staging;
    this.options = options;
    this.progress = progress;
  }

  public static List<FamilySummary> run(Path from, Path to, Consumer<Progress> progress) {
    RocksDB.loadLibrary();
    try (Store source = Store.open(from, StoreOptions.builder().readOnly(true).build());
        Staging staging = Staging.beside(to, from);
        BloomFilter filter = new BloomFilter(BLOOM_BITS_PER_KEY);
        Options options = new Options()) {
      options
          .setCreateIfMissing(true)
          .setCompressionType(CompressionType.LZ4_COMPRESSION)
          .setTableFormatConfig(
              new BlockBasedTableConfig().setFormatVersion(FORMAT_VERSION).setFilterPolicy(filter));
      Map<String, FamilySummary> copied = new Export(staging, options, progress).copyAll(source);
      try (ReadOnlyDatabase target = ReadOnlyDatabase.open(staging.database())) {
        for (ReadOnlyDatabase.Family family : target.families()) {
          FamilySummary expected = requireNonNull(copied.get(family.name()));
          Pass.compare(expected, target.scan(family, KeyRange.all()), progress);
        }
        if (target.families().size() != copied.size()) {
          throw new OgiveException("The copy lacks one of the column families " + copied.keySet());
        }
      }
      staging.publish();
      return List.copyOf(copied.values());
    } catch (IOException | RocksDBException e) {
      throw new OgiveException("Cannot export " + from + " to " + to + ": " + e, e);
    }
  }

  private Map<String, FamilySummary> copyAll(Store source) throws RocksDBException {
    Map<String, FamilySummary> copied = new LinkedHashMap<>();
    try (ColumnFamilyOptions familyOptions = new ColumnFamilyOptions(options);
        RocksDB db = RocksDB.open(options, staging.database().toString())) {
      for (String name : source.familyNames()) {
        ColumnFamilyHandle handle =
            name.equals(Store.DEFAULT_FAMILY)
                ? db.getDefaultColumnFamily()
                : db.createColumnFamily(
                    new ColumnFamilyDescriptor(name.getBytes(UTF_8), familyOptions));
        copied.put(name, copy(source.family(name), db, handle));
      }
      db.closeE();
    }
    return copied;
  }

  private FamilySummary copy(ColumnFamily from, RocksDB db, ColumnFamilyHandle to)
      throws RocksDBException {
    long expectedKeys = from.stats().tableEntries();
    try (Pass pass = Pass.copying(from.name(), expectedKeys, from.scan(KeyRange.all()), progress);
        IngestExternalFileOptions moving = new IngestExternalFileOptions().setMoveFiles(true)) {
      List<String> tables = new ArrayList<>();
      while (pass.next()) {
        tables.add(writeTable(pass));
      }
      if (!tables.isEmpty()) {
        db.ingestExternalFile(to, tables, moving);
      }
      return pass.summary();
    }
  }

  private String writeTable(Pass pass) throws RocksDBException {
    String file = staging.newTableFile().toString();
    long endBytes = pass.bytes() + options.targetFileSizeBase();
    try (EnvOptions env = new EnvOptions();
        SstFileWriter writer = new SstFileWriter(env, options)) {
      writer.open(file);
      do {
        writer.put(pass.key(), pass.value());
      } while (pass.bytes() < endBytes && pass.next());
      writer.finish();
    }
    return file;
  }
}
