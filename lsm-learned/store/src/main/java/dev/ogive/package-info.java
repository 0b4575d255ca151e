/** The embedded store. Start at {@link dev.ogive.Store}. */
@NullMarked
package dev.ogive;

import org.jspecify.annotations.NullMarked;
