/** Key sets, values and probes. */
@NullMarked
package dev.ogive.benchmarks.data;

import org.jspecify.annotations.NullMarked;
