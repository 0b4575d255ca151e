/** Gets, scans and sizes of a compacted store. */
@NullMarked
package dev.ogive.benchmarks.reads;

import org.jspecify.annotations.NullMarked;
