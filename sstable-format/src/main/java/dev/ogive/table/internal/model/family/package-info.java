/** Families of models of a cumulative distribution, for tables and in-memory indexes alike. */
@NullMarked
package dev.ogive.table.internal.model.family;

import org.jspecify.annotations.NullMarked;
