/** Gets and scans across memtables and levels. */
@NullMarked
package dev.ogive.internal.read;

import org.jspecify.annotations.NullMarked;
