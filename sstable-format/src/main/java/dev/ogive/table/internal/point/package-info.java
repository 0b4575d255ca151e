/** The optional point index, which takes a key's hash straight to its record. */
@NullMarked
package dev.ogive.table.internal.point;

import org.jspecify.annotations.NullMarked;
