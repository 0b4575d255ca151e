/** Draws an inspection as one HTML page. */
@NullMarked
package dev.ogive.cli.report;

import org.jspecify.annotations.NullMarked;
