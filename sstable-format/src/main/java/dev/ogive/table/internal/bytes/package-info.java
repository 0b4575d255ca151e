/** Hashing, encoding and checked decoding of byte strings. */
@NullMarked
package dev.ogive.table.internal.bytes;

import org.jspecify.annotations.NullMarked;
