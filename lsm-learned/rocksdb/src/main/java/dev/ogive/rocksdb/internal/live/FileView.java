package dev.ogive.rocksdb.internal.live;

import dev.ogive.rocksdb.internal.lookup.FileSet;

/**
 * A family's files, as one listing found them. They hold every write to the family whose sequence
 * number is at most {@code flushedThrough}, and perhaps later ones.
 */
record FileView(FileSet files, long flushedThrough) {}
