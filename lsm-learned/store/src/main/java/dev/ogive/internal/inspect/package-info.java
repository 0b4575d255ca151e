/** Lets tools look at a store's files, beside a live writer too, without changing them. */
@NullMarked
package dev.ogive.internal.inspect;

import org.jspecify.annotations.NullMarked;
