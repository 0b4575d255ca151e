/** Models that map a key to a page. They know nothing of files. */
@NullMarked
package dev.ogive.table.internal.model;

import org.jspecify.annotations.NullMarked;
