/** The write-ahead log, and the encoding of the batches in it. */
@NullMarked
package dev.ogive.internal.log;

import org.jspecify.annotations.NullMarked;
