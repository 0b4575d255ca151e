package dev.ogive.table.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Every file operation that Ogive makes. An interrupt neither stops one nor closes a file. */
public interface Disk {
  /** The real file system. */
  static Disk local() {
    return LocalDisk.INSTANCE;
  }

  /** Creates a file, and fails if it exists. */
  WritableFile create(Path file) throws IOException;

  /** Creates a log, and fails if it exists. */
  LogFile createLog(Path file) throws IOException;

  ReadableFile open(Path file) throws IOException;

  /** Returns null if there is no such file or directory. */
  @Nullable FileStamp stamp(Path path) throws IOException;

  default boolean exists(Path path) throws IOException {
    return stamp(path) != null;
  }

  /** The absolute path of something that exists, without symbolic links. */
  Path realPath(Path path) throws IOException;

  /** Renames atomically, replacing {@code to}. */
  void rename(Path from, Path to) throws IOException;

  /** Deletes a file or an empty directory, if it exists. */
  void delete(Path file) throws IOException;

  /** Makes the creations, renames and deletions in a directory survive power loss. */
  void syncDirectory(Path directory) throws IOException;

  /** Makes the contents of a file that someone else wrote survive power loss. */
  void syncFile(Path file) throws IOException;

  /** The names in a directory, sorted. */
  List<String> list(Path directory) throws IOException;

  /** Creates a directory in one that exists. Does nothing if it is there already. */
  void createDirectory(Path directory) throws IOException;

  /** Creates a directory among the system's temporary files that only this user can read. */
  Path createTemporaryDirectory() throws IOException;

  /** Gives a file a second name, or returns false if the file system cannot do so here. */
  boolean link(Path existing, Path link) throws IOException;

  /**
   * Takes a lock that lasts until it is closed or the process ends. Creates the file if need be.
   *
   * @throws LockHeldException if this or another process holds the lock
   */
  LockFile lock(Path file) throws IOException;
}
