package dev.ogive.rocksdb.internal.migration;

import static java.util.Objects.requireNonNull;

import dev.ogive.rocksdb.internal.directory.RealPath;
import dev.ogive.table.internal.io.Disk;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A locked directory beside the target, in which the target is built. What a killed run leaves
 * there is cleared by the next one, which knows the directory by a marker file.
 */
final class Staging implements Closeable {
  private static final String SUFFIX = ".ogive-partial";
  private static final String LOCK = "LOCK";
  private static final String MARKER = "UNFINISHED-OGIVE-COPY";

  private final Path target;
  private final Path root;
  private final Closeable lock;
  private int tableFiles;

  private Staging(Path target, Path root, Closeable lock) {
    this.target = target;
    this.root = root;
    this.lock = lock;
  }

  static Staging beside(Path requested, Path source) throws IOException {
    Path target = RealPath.of(requested);
    Path root = target.resolveSibling(target.getFileName() + SUFFIX);
    Path realSource = source.toRealPath();
    if (target.startsWith(realSource) || realSource.startsWith(root)) {
      throw new IllegalArgumentException(requested + " would change the source, " + source);
    }
    Path parent = target.getParent();
    boolean exists = Files.exists(target);
    if (parent == null
        || (exists && !(Files.isDirectory(target) && Disk.local().list(target).isEmpty()))) {
      throw new IllegalArgumentException(requested + " must be missing or an empty directory");
    }
    if (exists && !Files.getFileStore(target).equals(Files.getFileStore(parent))) {
      throw new IllegalArgumentException(requested + " is a mount point; name a directory in it");
    }
    if (Files.isSymbolicLink(root)) {
      throw new IllegalArgumentException(root + " is needed for the copy, but is a link");
    }
    claim(root);
    Staging staging = new Staging(target, root, Disk.local().lock(root.resolve(LOCK)));
    try {
      staging.clear();
      return staging;
    } catch (IOException e) {
      staging.lock.close();
      throw e;
    }
  }

  /** Makes the directory and marks it. One that holds anybody else's files is refused. */
  private static void claim(Path root) throws IOException {
    Files.createDirectories(root);
    if (!Files.exists(root.resolve(MARKER))) {
      if (!Disk.local().list(root).isEmpty()) {
        throw new IllegalArgumentException(
            root + " is needed for the copy, but holds other files; move or delete it");
      }
      Files.createFile(root.resolve(MARKER));
    }
  }

  /** The directory that will become the target. It does not exist yet. */
  Path database() {
    return root.resolve("database");
  }

  Path newTableFile() {
    return root.resolve("table-" + ++tableFiles);
  }

  /** Takes a database that is closed and synced. */
  void publish() throws IOException {
    if (Files.isDirectory(target)) {
      Files.delete(target); // This fails if something has been put there meanwhile.
    }
    Disk.local().rename(database(), target);
    Disk.local().syncDirectory(requireNonNull(target.getParent()));
  }

  private void clear() throws IOException {
    Set<Path> kept = Set.of(root, root.resolve(LOCK), root.resolve(MARKER));
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        if (!kept.contains(file)) {
          Files.delete(file);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      clear();
    }
    Files.deleteIfExists(root.resolve(LOCK));
    Files.delete(root.resolve(MARKER));
    Files.delete(root);
  }
}
