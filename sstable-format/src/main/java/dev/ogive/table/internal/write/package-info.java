/** Writes a table: cuts its entries into pages by a model, and appends its sections. */
@NullMarked
package dev.ogive.table.internal.write;

import org.jspecify.annotations.NullMarked;
