/** The entry point of the ogive command. */
@NullMarked
package dev.ogive.cli;

import org.jspecify.annotations.NullMarked;
