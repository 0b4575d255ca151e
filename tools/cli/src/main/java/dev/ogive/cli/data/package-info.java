/** Opens a table, a store or RocksDB's equivalents behind one interface. */
@NullMarked
package dev.ogive.cli.data;

import org.jspecify.annotations.NullMarked;
