/** Chooses tables to merge, and merges entries into new tables. */
@NullMarked
package dev.ogive.internal.compaction;

import org.jspecify.annotations.NullMarked;
