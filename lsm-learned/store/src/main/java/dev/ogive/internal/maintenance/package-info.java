/**
 * What a user asks of a whole store or family: flush, compact, ingest, checkpoint, create and drop.
 */
@NullMarked
package dev.ogive.internal.maintenance;

import org.jspecify.annotations.NullMarked;
