/** Copies whole databases between RocksDB and Ogive. */
@NullMarked
package dev.ogive.rocksdb.internal.migration;

import org.jspecify.annotations.NullMarked;
