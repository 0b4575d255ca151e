/** Learned indexes over arrays in memory, for use without a store. */
@NullMarked
package dev.ogive.index;

import org.jspecify.annotations.NullMarked;
