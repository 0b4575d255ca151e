package dev.ogive.rocksdb;

import static java.util.Objects.requireNonNull;

import dev.ogive.rocksdb.internal.live.NativeCall;
import dev.ogive.rocksdb.internal.live.Plugin;
import dev.ogive.rocksdb.internal.live.TrackedFamily;
import dev.ogive.rocksdb.internal.lookup.Answer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDBException;

/** The look-ups. Each is answered from the files if it can be, and else by the same native call. */
abstract class ReadingRocksDB extends FileChangingRocksDB {
  ReadingRocksDB(Plugin plugin) {
    super(plugin);
  }

  @Override
  public byte @Nullable [] get(byte[] key) throws RocksDBException {
    return read(plugin.defaultFamily(), null, key, value -> value, () -> plain.get(key));
  }

  @Override
  public byte @Nullable [] get(ColumnFamilyHandle family, byte[] key) throws RocksDBException {
    return read(plugin.family(family), null, key, value -> value, () -> plain.get(family, key));
  }

  @Override
  public byte @Nullable [] get(ReadOptions options, byte[] key) throws RocksDBException {
    return read(
        plugin.defaultFamily(),
        requireNonNull(options),
        key,
        value -> value,
        () -> plain.get(options, key));
  }

  @Override
  public byte @Nullable [] get(ColumnFamilyHandle family, ReadOptions options, byte[] key)
      throws RocksDBException {
    return read(
        plugin.family(family),
        requireNonNull(options),
        key,
        value -> value,
        () -> plain.get(family, options, key));
  }

  @Override
  public byte @Nullable [] get(byte[] key, int offset, int length) throws RocksDBException {
    return read(
        plugin.defaultFamily(),
        null,
        slice(key, offset, length),
        value -> value,
        () -> plain.get(key, offset, length));
  }

  @Override
  public byte @Nullable [] get(ColumnFamilyHandle family, byte[] key, int offset, int length)
      throws RocksDBException {
    return read(
        plugin.family(family),
        null,
        slice(key, offset, length),
        value -> value,
        () -> plain.get(family, key, offset, length));
  }

  @Override
  public byte @Nullable [] get(ReadOptions options, byte[] key, int offset, int length)
      throws RocksDBException {
    return read(
        plugin.defaultFamily(),
        requireNonNull(options),
        slice(key, offset, length),
        value -> value,
        () -> plain.get(options, key, offset, length));
  }

  @Override
  public byte @Nullable [] get(
      ColumnFamilyHandle family, ReadOptions options, byte[] key, int offset, int length)
      throws RocksDBException {
    return read(
        plugin.family(family),
        requireNonNull(options),
        slice(key, offset, length),
        value -> value,
        () -> plain.get(family, options, key, offset, length));
  }

  @Override
  public int get(byte[] key, byte[] value) throws RocksDBException {
    return read(
        plugin.defaultFamily(),
        null,
        key,
        into(value, 0, value.length),
        () -> plain.get(key, value));
  }

  @Override
  public int get(ColumnFamilyHandle family, byte[] key, byte[] value) throws RocksDBException {
    return read(
        plugin.family(family),
        null,
        key,
        into(value, 0, value.length),
        () -> plain.get(family, key, value));
  }

  @Override
  public int get(ReadOptions options, byte[] key, byte[] value) throws RocksDBException {
    return read(
        plugin.defaultFamily(),
        requireNonNull(options),
        key,
        into(value, 0, value.length),
        () -> plain.get(options, key, value));
  }

  @Override
  public int get(ColumnFamilyHandle family, ReadOptions options, byte[] key, byte[] value)
      throws RocksDBException {
    return read(
        plugin.family(family),
        requireNonNull(options),
        key,
        into(value, 0, value.length),
        () -> plain.get(family, options, key, value));
  }

  @Override
  public int get(byte[] key, int offset, int length, byte[] value, int valueOffset, int valueLength)
      throws RocksDBException {
    return read(
        plugin.defaultFamily(),
        null,
        slice(key, offset, length),
        into(value, valueOffset, valueLength),
        () -> plain.get(key, offset, length, value, valueOffset, valueLength));
  }

  @Override
  public int get(
      ColumnFamilyHandle family,
      byte[] key,
      int offset,
      int length,
      byte[] value,
      int valueOffset,
      int valueLength)
      throws RocksDBException {
    return read(
        plugin.family(family),
        null,
        slice(key, offset, length),
        into(value, valueOffset, valueLength),
        () -> plain.get(family, key, offset, length, value, valueOffset, valueLength));
  }

  @Override
  public int get(
      ReadOptions options,
      byte[] key,
      int offset,
      int length,
      byte[] value,
      int valueOffset,
      int valueLength)
      throws RocksDBException {
    return read(
        plugin.defaultFamily(),
        requireNonNull(options),
        slice(key, offset, length),
        into(value, valueOffset, valueLength),
        () -> plain.get(options, key, offset, length, value, valueOffset, valueLength));
  }

  @Override
  public int get(
      ColumnFamilyHandle family,
      ReadOptions options,
      byte[] key,
      int offset,
      int length,
      byte[] value,
      int valueOffset,
      int valueLength)
      throws RocksDBException {
    return read(
        plugin.family(family),
        requireNonNull(options),
        slice(key, offset, length),
        into(value, valueOffset, valueLength),
        () -> plain.get(family, options, key, offset, length, value, valueOffset, valueLength));
  }

  @Override
  public int get(ReadOptions options, ByteBuffer key, ByteBuffer value) throws RocksDBException {
    return readDirect(
        plugin.defaultFamily(), options, key, value, () -> plain.get(options, key, value));
  }

  @Override
  public int get(ColumnFamilyHandle family, ReadOptions options, ByteBuffer key, ByteBuffer value)
      throws RocksDBException {
    return readDirect(
        plugin.family(family), options, key, value, () -> plain.get(family, options, key, value));
  }

  /** RocksJava's other forms for arrays all end here. */
  @Override
  public boolean keyExists(
      @Nullable ColumnFamilyHandle family,
      @Nullable ReadOptions options,
      byte[] key,
      int offset,
      int length) {
    return exists(
        family,
        options,
        slice(key, offset, length),
        () -> plain.keyExists(family, options, key, offset, length));
  }

  /**
   * RocksJava's other forms for buffers all end here. RocksJava takes a buffer's limit for the
   * key's length, which is right only at position 0, so any other buffer is left to it.
   */
  @Override
  public boolean keyExists(
      @Nullable ColumnFamilyHandle family, @Nullable ReadOptions options, ByteBuffer key) {
    byte[] bytes = key.isDirect() && key.position() == 0 ? remaining(key) : null;
    return exists(family, options, bytes, () -> plain.keyExists(family, options, key));
  }

  /** Without a key, only RocksDB is asked. */
  private boolean exists(
      @Nullable ColumnFamilyHandle handle,
      @Nullable ReadOptions options,
      byte @Nullable [] key,
      BooleanSupplier rocksDb) {
    TrackedFamily family = handle == null ? plugin.defaultFamily() : plugin.family(handle);
    int ticket = plugin.enter();
    try {
      if (key == null) {
        return rocksDb.getAsBoolean();
      }
      Answer answer = plugin.lookups().get(family, options, key);
      return answer.isServed() ? answer.value() != null : rocksDb.getAsBoolean();
    } finally {
      plugin.exit(ticket);
    }
  }

  private <T extends @Nullable Object> T read(
      @Nullable TrackedFamily family,
      @Nullable ReadOptions options,
      byte[] key,
      Function<byte @Nullable [], T> result,
      NativeCall<T> rocksDb)
      throws RocksDBException {
    int ticket = plugin.enter();
    try {
      Answer answer = plugin.lookups().get(family, options, key);
      return answer.isServed() ? result.apply(answer.value()) : rocksDb.call();
    } finally {
      plugin.exit(ticket);
    }
  }

  private int readDirect(
      @Nullable TrackedFamily family,
      ReadOptions options,
      ByteBuffer key,
      ByteBuffer into,
      NativeCall<Integer> rocksDb)
      throws RocksDBException {
    if (!key.isDirect() || !into.isDirect() || into.isReadOnly()) {
      int ticket = plugin.enter();
      try {
        return rocksDb.call();
      } finally {
        plugin.exit(ticket);
      }
    }
    Function<byte @Nullable [], Integer> copy =
        value -> {
          if (value != null) {
            int copied = Math.min(value.length, into.remaining());
            into.put(into.position(), value, 0, copied).limit(into.position() + copied);
          }
          key.position(key.limit());
          return value == null ? NOT_FOUND : value.length;
        };
    return read(family, requireNonNull(options), remaining(key), copy, rocksDb);
  }

  /** Copies as much of the value as fits, and gives its whole length. */
  private static Function<byte @Nullable [], Integer> into(byte[] into, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, into.length);
    return value -> {
      if (value == null) {
        return NOT_FOUND;
      }
      System.arraycopy(value, 0, into, offset, Math.min(length, value.length));
      return value.length;
    };
  }

  private static byte[] slice(byte[] key, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, key.length);
    return length == key.length ? key : Arrays.copyOfRange(key, offset, offset + length);
  }

  @Override
  public List<byte @Nullable []> multiGetAsList(List<byte[]> keys) throws RocksDBException {
    return readAll(null, null, keys, (handles, rest) -> plain.multiGetAsList(rest));
  }

  @Override
  public List<byte @Nullable []> multiGetAsList(ReadOptions options, List<byte[]> keys)
      throws RocksDBException {
    return readAll(
        null,
        requireNonNull(options),
        keys,
        (handles, rest) -> plain.multiGetAsList(options, rest));
  }

  @Override
  public List<byte @Nullable []> multiGetAsList(
      List<ColumnFamilyHandle> families, List<byte[]> keys) throws RocksDBException {
    return readAll(
        requireNonNull(families),
        null,
        keys,
        (handles, rest) -> plain.multiGetAsList(handles, rest));
  }

  @Override
  public List<byte @Nullable []> multiGetAsList(
      ReadOptions options, List<ColumnFamilyHandle> families, List<byte[]> keys)
      throws RocksDBException {
    return readAll(
        requireNonNull(families),
        requireNonNull(options),
        keys,
        (handles, rest) -> plain.multiGetAsList(options, handles, rest));
  }

  private interface MultiGet {
    List<byte @Nullable []> call(List<ColumnFamilyHandle> handles, List<byte[]> keys)
        throws RocksDBException;
  }

  private List<byte @Nullable []> readAll(
      @Nullable List<ColumnFamilyHandle> handles,
      @Nullable ReadOptions options,
      List<byte[]> keys,
      MultiGet rocksDb)
      throws RocksDBException {
    List<byte[]> allKeys = List.copyOf(keys);
    List<ColumnFamilyHandle> allHandles =
        handles == null
            ? Collections.nCopies(keys.size(), getDefaultColumnFamily())
            : List.copyOf(handles);
    int ticket = plugin.enter();
    try {
      if (allKeys.isEmpty() || allHandles.size() != allKeys.size()) {
        return rocksDb.call(allHandles, allKeys);
      }
      List<@Nullable TrackedFamily> families = new ArrayList<>(allKeys.size());
      allHandles.forEach(handle -> families.add(plugin.family(handle)));
      return plugin
          .lookups()
          .multiGet(
              families,
              options,
              allKeys,
              rest -> rocksDb.call(pick(allHandles, rest), pick(allKeys, rest)));
    } finally {
      plugin.exit(ticket);
    }
  }

  private static <T> List<T> pick(List<T> all, List<Integer> positions) {
    return positions.size() == all.size() ? all : positions.stream().map(all::get).toList();
  }
}
