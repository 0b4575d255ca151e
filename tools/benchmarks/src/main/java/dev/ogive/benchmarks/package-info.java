/** The benchmark command, and what its suites share. */
@NullMarked
package dev.ogive.benchmarks;

import org.jspecify.annotations.NullMarked;
