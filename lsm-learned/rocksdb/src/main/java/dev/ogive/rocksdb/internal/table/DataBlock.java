package dev.ogive.rocksdb.internal.table;

/** An entry of RocksDB's index: a block, and a user key at or after all the keys in it. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DataBlock(byte[] upperKey, BlockHandle handle) {}
