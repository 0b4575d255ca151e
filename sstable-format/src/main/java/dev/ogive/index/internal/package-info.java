/** The staged model, its searches and its tuner. */
@NullMarked
package dev.ogive.index.internal;

import org.jspecify.annotations.NullMarked;
