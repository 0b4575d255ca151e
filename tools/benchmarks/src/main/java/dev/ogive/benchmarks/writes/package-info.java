/** Random puts, with the compaction that they cause. */
@NullMarked
package dev.ogive.benchmarks.writes;

import org.jspecify.annotations.NullMarked;
