/** Standard streams, progress bars and the errors that end a command. */
@NullMarked
package dev.ogive.cli.terminal;

import org.jspecify.annotations.NullMarked;
