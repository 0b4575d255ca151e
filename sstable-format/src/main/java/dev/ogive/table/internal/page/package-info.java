/** Data pages: their layout, compression, cache and place in the file. */
@NullMarked
package dev.ogive.table.internal.page;

import org.jspecify.annotations.NullMarked;
