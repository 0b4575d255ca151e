/** Ogive and its peers behind one interface. */
@NullMarked
package dev.ogive.benchmarks.engine;

import org.jspecify.annotations.NullMarked;
