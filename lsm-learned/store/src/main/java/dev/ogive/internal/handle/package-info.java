/** The objects that users hold: families, batches, snapshots, cursors and stats. */
@NullMarked
package dev.ogive.internal.handle;

import org.jspecify.annotations.NullMarked;
