/** The learned index and filter that stand beside one of RocksDB's tables. */
@NullMarked
package dev.ogive.rocksdb.internal.sidecar;

import org.jspecify.annotations.NullMarked;
