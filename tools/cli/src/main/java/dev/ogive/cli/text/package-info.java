/** Keys, values and numbers as people type and read them. */
@NullMarked
package dev.ogive.cli.text;

import org.jspecify.annotations.NullMarked;
