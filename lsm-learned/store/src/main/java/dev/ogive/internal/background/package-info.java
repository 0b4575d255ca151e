/** Flushes and compacts, and holds writers back when that work falls behind. */
@NullMarked
package dev.ogive.internal.background;

import org.jspecify.annotations.NullMarked;
