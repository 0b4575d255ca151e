/** Sorts more entries than the heap holds. */
@NullMarked
package dev.ogive.cli.sort;

import org.jspecify.annotations.NullMarked;
