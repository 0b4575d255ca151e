/** Describes tables, stores and single look-ups. */
@NullMarked
package dev.ogive.cli.inspect;

import org.jspecify.annotations.NullMarked;
