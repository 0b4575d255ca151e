package dev.ogive.rocksdb;

import dev.ogive.rocksdb.internal.live.NativeAction;
import dev.ogive.rocksdb.internal.live.Plugin;
import dev.ogive.table.internal.bytes.KeyHash;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteOptions;

/**
 * The calls that put or merge one key. Like all the overrides, they go to a plain object and not to
 * {@code super}, where one overload could call another and be counted twice.
 */
abstract class KeyWritingRocksDB extends RocksDB {
  final Plugin plugin;
  final RocksDB plain;

  KeyWritingRocksDB(Plugin plugin) {
    super(plugin.db().getNativeHandle());
    this.plugin = plugin;
    plain = plugin.db();
  }

  final void write(long keyHash, NativeAction write) throws RocksDBException {
    plugin.writes().key(plugin.defaultFamily(), keyHash, write);
  }

  final void write(ColumnFamilyHandle family, long keyHash, NativeAction write)
      throws RocksDBException {
    plugin.writes().key(plugin.family(family), keyHash, write);
  }

  static long hash(byte[] key) {
    return KeyHash.of(key);
  }

  static long hash(byte[] key, int offset, int length) {
    return KeyHash.of(key, Objects.checkFromIndexSize(offset, length, key.length), length);
  }

  static long hash(ByteBuffer key) {
    return KeyHash.of(remaining(key));
  }

  static byte[] remaining(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(buffer.position(), bytes);
    return bytes;
  }

  @Override
  public void put(byte[] key, byte[] value) throws RocksDBException {
    write(hash(key), () -> plain.put(key, value));
  }

  @Override
  public void put(ColumnFamilyHandle family, byte[] key, byte[] value) throws RocksDBException {
    write(family, hash(key), () -> plain.put(family, key, value));
  }

  @Override
  public void put(WriteOptions options, byte[] key, byte[] value) throws RocksDBException {
    write(hash(key), () -> plain.put(options, key, value));
  }

  @Override
  public void put(ColumnFamilyHandle family, WriteOptions options, byte[] key, byte[] value)
      throws RocksDBException {
    write(family, hash(key), () -> plain.put(family, options, key, value));
  }

  @Override
  public void put(
      byte[] key, int offset, int length, byte[] value, int valueOffset, int valueLength)
      throws RocksDBException {
    write(
        hash(key, offset, length),
        () -> plain.put(key, offset, length, value, valueOffset, valueLength));
  }

  @Override
  public void put(
      ColumnFamilyHandle family,
      byte[] key,
      int offset,
      int length,
      byte[] value,
      int valueOffset,
      int valueLength)
      throws RocksDBException {
    write(
        family,
        hash(key, offset, length),
        () -> plain.put(family, key, offset, length, value, valueOffset, valueLength));
  }

  @Override
  public void put(
      WriteOptions options,
      byte[] key,
      int offset,
      int length,
      byte[] value,
      int valueOffset,
      int valueLength)
      throws RocksDBException {
    write(
        hash(key, offset, length),
        () -> plain.put(options, key, offset, length, value, valueOffset, valueLength));
  }

  @Override
  public void put(
      ColumnFamilyHandle family,
      WriteOptions options,
      byte[] key,
      int offset,
      int length,
      byte[] value,
      int valueOffset,
      int valueLength)
      throws RocksDBException {
    write(
        family,
        hash(key, offset, length),
        () -> plain.put(family, options, key, offset, length, value, valueOffset, valueLength));
  }

  @Override
  public void put(WriteOptions options, ByteBuffer key, ByteBuffer value) throws RocksDBException {
    write(hash(key), () -> plain.put(options, key, value));
  }

  @Override
  public void put(ColumnFamilyHandle family, WriteOptions options, ByteBuffer key, ByteBuffer value)
      throws RocksDBException {
    write(family, hash(key), () -> plain.put(family, options, key, value));
  }

  @Override
  public void merge(byte[] key, byte[] value) throws RocksDBException {
    write(hash(key), () -> plain.merge(key, value));
  }

  @Override
  public void merge(ColumnFamilyHandle family, byte[] key, byte[] value) throws RocksDBException {
    write(family, hash(key), () -> plain.merge(family, key, value));
  }

  @Override
  public void merge(WriteOptions options, byte[] key, byte[] value) throws RocksDBException {
    write(hash(key), () -> plain.merge(options, key, value));
  }

  @Override
  public void merge(ColumnFamilyHandle family, WriteOptions options, byte[] key, byte[] value)
      throws RocksDBException {
    write(family, hash(key), () -> plain.merge(family, options, key, value));
  }

  @Override
  public void merge(
      byte[] key, int offset, int length, byte[] value, int valueOffset, int valueLength)
      throws RocksDBException {
    write(
        hash(key, offset, length),
        () -> plain.merge(key, offset, length, value, valueOffset, valueLength));
  }

  @Override
  public void merge(
      ColumnFamilyHandle family,
      byte[] key,
      int offset,
      int length,
      byte[] value,
      int valueOffset,
      int valueLength)
      throws RocksDBException {
    write(
        family,
        hash(key, offset, length),
        () -> plain.merge(family, key, offset, length, value, valueOffset, valueLength));
  }

  @Override
  public void merge(
      WriteOptions options,
      byte[] key,
      int offset,
      int length,
      byte[] value,
      int valueOffset,
      int valueLength)
      throws RocksDBException {
    write(
        hash(key, offset, length),
        () -> plain.merge(options, key, offset, length, value, valueOffset, valueLength));
  }

  @Override
  public void merge(
      ColumnFamilyHandle family,
      WriteOptions options,
      byte[] key,
      int offset,
      int length,
      byte[] value,
      int valueOffset,
      int valueLength)
      throws RocksDBException {
    write(
        family,
        hash(key, offset, length),
        () -> plain.merge(family, options, key, offset, length, value, valueOffset, valueLength));
  }

  @Override
  public void merge(WriteOptions options, ByteBuffer key, ByteBuffer value)
      throws RocksDBException {
    write(hash(key), () -> plain.merge(options, key, value));
  }

  @Override
  public void merge(
      ColumnFamilyHandle family, WriteOptions options, ByteBuffer key, ByteBuffer value)
      throws RocksDBException {
    write(family, hash(key), () -> plain.merge(family, options, key, value));
  }
}
