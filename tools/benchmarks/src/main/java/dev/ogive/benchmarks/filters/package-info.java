/** Measures the figures of docs/filters.md. */
@NullMarked
package dev.ogive.benchmarks.filters;

import org.jspecify.annotations.NullMarked;
