/** Ties the parts into a store: locks, recovery and background work. */
@NullMarked
package dev.ogive.internal.engine;

import org.jspecify.annotations.NullMarked;
