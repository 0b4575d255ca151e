/** The table file: its sections, builder and reader. */
@NullMarked
package dev.ogive.table.internal.file;

import org.jspecify.annotations.NullMarked;
