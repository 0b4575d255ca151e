/** Takes writes into the log and the memtables, and syncs them. */
@NullMarked
package dev.ogive.internal.write;

import org.jspecify.annotations.NullMarked;
