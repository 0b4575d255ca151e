/** Finds damage, and copies what it spared. */
@NullMarked
package dev.ogive.cli.repair;

import org.jspecify.annotations.NullMarked;
