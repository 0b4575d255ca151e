/** Reads RocksDB's block-based tables in Java. */
@NullMarked
package dev.ogive.rocksdb.internal.table;

import org.jspecify.annotations.NullMarked;
