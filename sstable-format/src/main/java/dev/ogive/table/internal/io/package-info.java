/** All file access, behind one interface that tests can replace. */
@NullMarked
package dev.ogive.table.internal.io;

import org.jspecify.annotations.NullMarked;
