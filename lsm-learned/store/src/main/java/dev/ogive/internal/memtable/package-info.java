/** The delta index: recent writes, held in memory until a flush. */
@NullMarked
package dev.ogive.internal.memtable;

import org.jspecify.annotations.NullMarked;
