/** The live tables of a column family, arranged in levels. */
@NullMarked
package dev.ogive.internal.level;

import org.jspecify.annotations.NullMarked;
