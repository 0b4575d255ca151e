/** Finds, checks and replays the files of a store. */
@NullMarked
package dev.ogive.internal.open;

import org.jspecify.annotations.NullMarked;
