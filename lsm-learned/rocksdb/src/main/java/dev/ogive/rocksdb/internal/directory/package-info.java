/** Looks at a RocksDB directory without changing it. */
@NullMarked
package dev.ogive.rocksdb.internal.directory;

import org.jspecify.annotations.NullMarked;
