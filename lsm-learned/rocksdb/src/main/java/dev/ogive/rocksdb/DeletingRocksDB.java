package dev.ogive.rocksdb;

import dev.ogive.rocksdb.internal.live.Plugin;
import java.nio.ByteBuffer;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteBatchWithIndex;
import org.rocksdb.WriteOptions;

/** The calls that delete keys or write batches. */
abstract class DeletingRocksDB extends KeyWritingRocksDB {
  DeletingRocksDB(Plugin plugin) {
    super(plugin);
  }

  @Override
  public void delete(byte[] key) throws RocksDBException {
    write(hash(key), () -> plain.delete(key));
  }

  @Override
  public void delete(ColumnFamilyHandle family, byte[] key) throws RocksDBException {
    write(family, hash(key), () -> plain.delete(family, key));
  }

  @Override
  public void delete(WriteOptions options, byte[] key) throws RocksDBException {
    write(hash(key), () -> plain.delete(options, key));
  }

  @Override
  public void delete(ColumnFamilyHandle family, WriteOptions options, byte[] key)
      throws RocksDBException {
    write(family, hash(key), () -> plain.delete(family, options, key));
  }

  @Override
  public void delete(byte[] key, int offset, int length) throws RocksDBException {
    write(hash(key, offset, length), () -> plain.delete(key, offset, length));
  }

  @Override
  public void delete(ColumnFamilyHandle family, byte[] key, int offset, int length)
      throws RocksDBException {
    write(family, hash(key, offset, length), () -> plain.delete(family, key, offset, length));
  }

  @Override
  public void delete(WriteOptions options, byte[] key, int offset, int length)
      throws RocksDBException {
    write(hash(key, offset, length), () -> plain.delete(options, key, offset, length));
  }

  @Override
  public void delete(
      ColumnFamilyHandle family, WriteOptions options, byte[] key, int offset, int length)
      throws RocksDBException {
    write(
        family,
        hash(key, offset, length),
        () -> plain.delete(family, options, key, offset, length));
  }

  @Override
  public void delete(WriteOptions options, ByteBuffer key) throws RocksDBException {
    write(hash(key), () -> plain.delete(options, key));
  }

  @Override
  public void delete(ColumnFamilyHandle family, WriteOptions options, ByteBuffer key)
      throws RocksDBException {
    write(family, hash(key), () -> plain.delete(family, options, key));
  }

  @Override
  public void singleDelete(byte[] key) throws RocksDBException {
    write(hash(key), () -> plain.singleDelete(key));
  }

  @Override
  public void singleDelete(ColumnFamilyHandle family, byte[] key) throws RocksDBException {
    write(family, hash(key), () -> plain.singleDelete(family, key));
  }

  @Override
  public void singleDelete(WriteOptions options, byte[] key) throws RocksDBException {
    write(hash(key), () -> plain.singleDelete(options, key));
  }

  @Override
  public void singleDelete(ColumnFamilyHandle family, WriteOptions options, byte[] key)
      throws RocksDBException {
    write(family, hash(key), () -> plain.singleDelete(family, options, key));
  }

  @Override
  public void deleteRange(byte[] from, byte[] to) throws RocksDBException {
    plugin.writes().range(plugin.defaultFamily(), from, to, () -> plain.deleteRange(from, to));
  }

  @Override
  public void deleteRange(ColumnFamilyHandle family, byte[] from, byte[] to)
      throws RocksDBException {
    plugin
        .writes()
        .range(plugin.family(family), from, to, () -> plain.deleteRange(family, from, to));
  }

  @Override
  public void deleteRange(WriteOptions options, byte[] from, byte[] to) throws RocksDBException {
    plugin
        .writes()
        .range(plugin.defaultFamily(), from, to, () -> plain.deleteRange(options, from, to));
  }

  @Override
  public void deleteRange(ColumnFamilyHandle family, WriteOptions options, byte[] from, byte[] to)
      throws RocksDBException {
    plugin
        .writes()
        .range(plugin.family(family), from, to, () -> plain.deleteRange(family, options, from, to));
  }

  @Override
  public void write(WriteOptions options, WriteBatch batch) throws RocksDBException {
    plugin.writes().batch(batch, () -> plain.write(options, batch));
  }

  @Override
  public void write(WriteOptions options, WriteBatchWithIndex batch) throws RocksDBException {
    plugin.writes().batch(batch.getWriteBatch(), () -> plain.write(options, batch));
  }
}
