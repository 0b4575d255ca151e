/** Puts the parts of a store together, and takes them apart at close. */
@NullMarked
package dev.ogive.internal.engine;

import org.jspecify.annotations.NullMarked;
