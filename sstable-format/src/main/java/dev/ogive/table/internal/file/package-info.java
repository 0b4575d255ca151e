/** An open table: its outline and sections, its gets and cursors, and its checks. */
@NullMarked
package dev.ogive.table.internal.file;

import org.jspecify.annotations.NullMarked;
