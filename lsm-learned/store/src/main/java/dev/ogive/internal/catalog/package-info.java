/** A store's column families and tables, and the commits that change them. */
@NullMarked
package dev.ogive.internal.catalog;

import org.jspecify.annotations.NullMarked;
