/** Chooses and builds the filters of a table, from its keys and from samples of absent ones. */
@NullMarked
package dev.ogive.table.internal.filter.train;

import org.jspecify.annotations.NullMarked;
