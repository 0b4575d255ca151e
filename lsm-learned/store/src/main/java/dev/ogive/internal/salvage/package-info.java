/** Reads what is intact in a damaged store or table, and lists what is lost. */
@NullMarked
package dev.ogive.internal.salvage;

import org.jspecify.annotations.NullMarked;
