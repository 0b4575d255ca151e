/** Keeps up with an open database, and decides when its files hold the answer. */
@NullMarked
package dev.ogive.rocksdb.internal.live;

import org.jspecify.annotations.NullMarked;
