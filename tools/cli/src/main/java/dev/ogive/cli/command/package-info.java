/** One class for each command: its flags, its help and its output. */
@NullMarked
package dev.ogive.cli.command;

import org.jspecify.annotations.NullMarked;
