package dev.ogive.rocksdb.internal.live;

import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;

/** A call into RocksDB that returns something. */
@FunctionalInterface
public interface NativeCall<T extends @Nullable Object> {
  T call() throws RocksDBException;
}
