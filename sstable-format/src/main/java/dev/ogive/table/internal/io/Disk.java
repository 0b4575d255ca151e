package dev.ogive.table.internal.io;

import java.io.IOException;
import java.nio.file.Path;

/** Every file operation that Ogive makes. An interrupt neither stops one nor closes a file. */
public interface Disk {
  /** The real file system. */
  static Disk local() {
    return LocalDisk.INSTANCE;
  }

  /** Creates a file, and fails if it exists. */
  WritableFile create(Path file) throws IOException;

  ReadableFile open(Path file) throws IOException;

  boolean exists(Path path) throws IOException;

  /** Renames atomically, replacing {@code to}. */
  void rename(Path from, Path to) throws IOException;

  /** Deletes a file if it exists. */
  void delete(Path file) throws IOException;

  /** Makes the creations, renames and deletions in a directory survive power loss. */
  void syncDirectory(Path directory) throws IOException;
}
