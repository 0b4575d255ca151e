package dev.ogive.rocksdb;

import dev.ogive.rocksdb.internal.live.NativeCall;
import dev.ogive.rocksdb.internal.live.Plugin;
import dev.ogive.rocksdb.internal.live.TrackedFamily;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.ExportImportFilesMetaData;
import org.rocksdb.FlushOptions;
import org.rocksdb.ImportColumnFamilyOptions;
import org.rocksdb.IngestExternalFileOptions;
import org.rocksdb.MutableColumnFamilyOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** The calls that add, remove or configure whole files and column families. */
abstract class FileChangingRocksDB extends DeletingRocksDB {
  FileChangingRocksDB(Plugin plugin) {
    super(plugin);
  }

  /** RocksJava's other forms all end here. */
  @Override
  public void flush(FlushOptions options, @Nullable List<ColumnFamilyHandle> families)
      throws RocksDBException {
    plugin.writes().flush(families, () -> plain.flush(options, families));
  }

  @Override
  public void ingestExternalFile(List<String> files, IngestExternalFileOptions options)
      throws RocksDBException {
    plugin
        .writes()
        .ingest(
            plugin.defaultFamily(), files.size(), () -> plain.ingestExternalFile(files, options));
  }

  @Override
  public void ingestExternalFile(
      ColumnFamilyHandle family, List<String> files, IngestExternalFileOptions options)
      throws RocksDBException {
    plugin
        .writes()
        .ingest(
            plugin.family(family),
            files.size(),
            () -> plain.ingestExternalFile(family, files, options));
  }

  @Override
  public void deleteFilesInRanges(
      ColumnFamilyHandle family, List<byte[]> ranges, boolean includeEnd) throws RocksDBException {
    plugin
        .writes()
        .changeFiles(
            plugin.family(family), () -> plain.deleteFilesInRanges(family, ranges, includeEnd));
  }

  @Override
  public void clipColumnFamily(ColumnFamilyHandle family, byte[] from, byte[] to)
      throws RocksDBException {
    plugin
        .writes()
        .changeFiles(plugin.family(family), () -> plain.clipColumnFamily(family, from, to));
  }

  /** Overrides a method of RocksDB 9 that later releases no longer have. */
  public void deleteFile(String name) throws RocksDBException {
    plugin.writes().changeFiles(null, () -> deleteFileIfSupported(name));
  }

  private void deleteFileIfSupported(String name) throws RocksDBException {
    try {
      RocksDB.class.getMethod("deleteFile", String.class).invoke(plain, name);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof RocksDBException refusal) {
        throw refusal;
      }
      throw new UnsupportedOperationException("This RocksDB cannot delete a file by name", e);
    }
  }

  @Override
  public ColumnFamilyHandle createColumnFamily(ColumnFamilyDescriptor descriptor)
      throws RocksDBException {
    return createOne(() -> plain.createColumnFamily(descriptor));
  }

  @Override
  public ColumnFamilyHandle createColumnFamilyWithImport(
      ColumnFamilyDescriptor descriptor,
      ImportColumnFamilyOptions options,
      ExportImportFilesMetaData files)
      throws RocksDBException {
    return createOne(() -> plain.createColumnFamilyWithImport(descriptor, options, files));
  }

  @Override
  public ColumnFamilyHandle createColumnFamilyWithImport(
      ColumnFamilyDescriptor descriptor,
      ImportColumnFamilyOptions options,
      List<ExportImportFilesMetaData> files)
      throws RocksDBException {
    return createOne(() -> plain.createColumnFamilyWithImport(descriptor, options, files));
  }

  private ColumnFamilyHandle createOne(NativeCall<ColumnFamilyHandle> creation)
      throws RocksDBException {
    return plugin.writes().createFamilies(() -> List.of(creation.call())).get(0);
  }

  @Override
  public List<ColumnFamilyHandle> createColumnFamilies(
      ColumnFamilyOptions options, List<byte[]> names) throws RocksDBException {
    return plugin.writes().createFamilies(() -> plain.createColumnFamilies(options, names));
  }

  @Override
  public List<ColumnFamilyHandle> createColumnFamilies(List<ColumnFamilyDescriptor> descriptors)
      throws RocksDBException {
    return plugin.writes().createFamilies(() -> plain.createColumnFamilies(descriptors));
  }

  @Override
  public void dropColumnFamily(ColumnFamilyHandle family) throws RocksDBException {
    plugin.writes().dropFamilies(List.of(family), () -> plain.dropColumnFamily(family));
  }

  @Override
  public void dropColumnFamilies(List<ColumnFamilyHandle> families) throws RocksDBException {
    plugin.writes().dropFamilies(families, () -> plain.dropColumnFamilies(families));
  }

  @Override
  public void setOptions(MutableColumnFamilyOptions options) throws RocksDBException {
    setOptions(null, options);
  }

  @Override
  public void setOptions(@Nullable ColumnFamilyHandle handle, MutableColumnFamilyOptions options)
      throws RocksDBException {
    TrackedFamily family = handle == null ? plugin.defaultFamily() : plugin.family(handle);
    plugin.writes().setOptions(family, options, () -> plain.setOptions(handle, options));
  }

  @Override
  public void destroyColumnFamilyHandle(ColumnFamilyHandle family) {
    plugin.writes().destroyHandle(family);
  }

  @Override
  public ColumnFamilyHandle getDefaultColumnFamily() {
    return plain.getDefaultColumnFamily();
  }
}
