/** Filters that rule keys out. They know nothing of files. */
@NullMarked
package dev.ogive.table.internal.filter;

import org.jspecify.annotations.NullMarked;
