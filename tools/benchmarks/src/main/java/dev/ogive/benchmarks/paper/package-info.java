/** The experiments of "The Case for Learned Index Structures". */
@NullMarked
package dev.ogive.benchmarks.paper;

import org.jspecify.annotations.NullMarked;
