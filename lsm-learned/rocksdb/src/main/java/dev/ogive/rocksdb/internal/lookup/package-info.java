/** Finds a key in RocksDB's files, through their sidecars. */
@NullMarked
package dev.ogive.rocksdb.internal.lookup;

import org.jspecify.annotations.NullMarked;
