/** The RocksDB plugin against RocksJava alone, on the same directory. */
@NullMarked
package dev.ogive.benchmarks.plugin;

import org.jspecify.annotations.NullMarked;
