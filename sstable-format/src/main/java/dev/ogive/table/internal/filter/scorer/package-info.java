/** Models that say how much a byte string looks like a table's keys, and their training. */
@NullMarked
package dev.ogive.table.internal.filter.scorer;

import org.jspecify.annotations.NullMarked;
