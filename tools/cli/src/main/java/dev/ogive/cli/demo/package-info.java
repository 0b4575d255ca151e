/** Runs Ogive and RocksDB side by side on real keys. */
@NullMarked
package dev.ogive.cli.demo;

import org.jspecify.annotations.NullMarked;
