/** Versioned entries, as tables and the delta index both hold them. */
@NullMarked
package dev.ogive.table.internal.entry;

import org.jspecify.annotations.NullMarked;
