/** Writes and reads tables, with or without a store around them. */
@NullMarked
package dev.ogive.table;

import org.jspecify.annotations.NullMarked;
