/** Reads the files that people load, and turns them into tables. */
@NullMarked
package dev.ogive.cli.load;

import org.jspecify.annotations.NullMarked;
