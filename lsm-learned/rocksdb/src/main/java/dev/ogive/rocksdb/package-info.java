/** Learned indexes over a RocksDB database, and import and export of its data. */
@NullMarked
package dev.ogive.rocksdb;

import org.jspecify.annotations.NullMarked;
