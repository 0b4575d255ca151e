/** Measures index configurations on a sample of keys. */
@NullMarked
package dev.ogive.cli.tune;

import org.jspecify.annotations.NullMarked;
