package dev.ogive.rocksdb.internal.live;

import org.rocksdb.RocksDBException;

/** A call into RocksDB that returns nothing. */
@FunctionalInterface
public interface NativeAction {
  void run() throws RocksDBException;
}
