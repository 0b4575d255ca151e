package dev.ogive.internal.manifest;

import dev.ogive.internal.misses.MissFile;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.LockFile;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.io.WritableFile;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** The directory of a store, on some disk. */
public record StoreDirectory(Disk disk, Path path) {
  private static final String MANIFEST = "MANIFEST";
  private static final String NEXT_MANIFEST = "MANIFEST.tmp";
  private static final String LOCK = "LOCK";
  private static final int COPY_BUFFER_BYTES = 256 << 10;

  public Path resolve(StoreFile file) {
    return path.resolve(file.name());
  }

  public Path manifestPath() {
    return path.resolve(MANIFEST);
  }

  /** The same directory under a path that a later change to a symbolic link cannot redirect. */
  public StoreDirectory withRealPath() throws IOException {
    return new StoreDirectory(disk, disk.realPath(path));
  }

  /** Whether the directory is missing, or holds only what a new volume may come with. */
  public boolean isVacant() throws IOException {
    return !disk.exists(path) || disk.list(path).stream().allMatch(StoreDirectory::comesWithVolume);
  }

  private static boolean comesWithVolume(String name) {
    return name.startsWith(".") || name.equals("lost+found");
  }

  /** Creates the directory and its missing parents, durably. */
  public void create() throws IOException {
    Path parent = path.toAbsolutePath().getParent();
    if (parent != null) {
      if (disk.exists(parent)) {
        syncAncestorsOf(parent);
      } else {
        new StoreDirectory(disk, parent).create();
      }
      disk.createDirectory(path);
      disk.syncDirectory(parent);
    }
  }

  /**
   * Whoever made a directory, be it an attempt that was cut short, may not have synced its name.
   */
  private void syncAncestorsOf(Path directory) {
    for (Path above = directory.getParent(); above != null; above = above.getParent()) {
      try {
        disk.syncDirectory(above);
      } catch (IOException e) {
        // Far ancestors may be unreadable, or on a file system that cannot sync.
        log(Level.DEBUG, "cannot sync " + above + ": " + e);
      }
    }
  }

  LockFile lock() throws IOException {
    return disk.lock(path.resolve(LOCK));
  }

  /**
   * Whether there is a store here. False means that one may be created: a directory with other
   * files, or with a store's files but no manifest, is an error.
   */
  public boolean holdsStore() throws IOException {
    if (!disk.exists(path)) {
      return false;
    }
    List<String> names = disk.list(path).stream().filter(name -> !isHarmless(name)).toList();
    // A listing may miss a name that a live store is replacing.
    if (names.contains(MANIFEST) || disk.exists(manifestPath())) {
      return true;
    }
    if (names.stream().anyMatch(name -> StoreFile.parse(name) == null)) {
      throw new ForeignFileException(path, "an Ogive store or an empty directory");
    }
    if (!names.isEmpty()) {
      throw new CorruptionException(
          manifestPath(), "manifest", 0, "the file is missing, though tables or logs are there");
    }
    return false;
  }

  private static boolean isHarmless(String name) {
    return comesWithVolume(name)
        || MissFile.isName(name)
        || List.of(LOCK, NEXT_MANIFEST).contains(name);
  }

  /** The tables, logs and staged files, by number. */
  public List<StoreFile> files() throws IOException {
    return disk.list(path).stream()
        .map(StoreFile::parse)
        .filter(Objects::nonNull)
        .sorted(Comparator.comparingLong(StoreFile::number))
        .toList();
  }

  public Manifest readManifest() throws IOException {
    try (ReadableFile file = disk.open(manifestPath())) {
      long size = file.size();
      if (size > ManifestFormat.MAX_BYTES) {
        throw new ForeignFileException(manifestPath(), "an Ogive manifest");
      }
      byte[] bytes = new byte[(int) size];
      file.read(0, bytes, 0, bytes.length);
      return ManifestFormat.parse(bytes, manifestPath());
    }
  }

  /** Writes the next manifest beside the present one. A failure changes nothing. */
  public void prepareManifest(Manifest manifest) throws IOException {
    byte[] bytes = ManifestFormat.encode(manifest);
    checkReadable(bytes);
    discardPreparedManifest();
    try (WritableFile file = disk.create(path.resolve(NEXT_MANIFEST))) {
      file.append(bytes, 0, bytes.length);
      file.sync();
    }
  }

  /** A manifest that the next open would refuse must never replace one that it accepts. */
  private void checkReadable(byte[] manifest) throws IOException {
    if (manifest.length > ManifestFormat.MAX_BYTES) {
      throw new IOException("its manifest would exceed " + ManifestFormat.MAX_BYTES + " bytes");
    }
    try {
      ManifestFormat.parse(manifest, manifestPath());
    } catch (CorruptionException e) {
      throw new IOException("its next manifest would be past the limits of the format", e);
    }
  }

  /** Switches to the prepared manifest. After a failure, either may be the one in force. */
  public void switchManifest() throws IOException {
    disk.rename(path.resolve(NEXT_MANIFEST), manifestPath());
    sync();
  }

  public void discardPreparedManifest() throws IOException {
    disk.delete(path.resolve(NEXT_MANIFEST));
  }

  public void sync() throws IOException {
    disk.syncDirectory(path);
  }

  public void copyIn(Path source, StoreFile target) throws IOException {
    try (ReadableFile in = disk.open(source);
        WritableFile out = disk.create(resolve(target))) {
      long size = in.size();
      byte[] buffer = new byte[(int) Math.min(size, COPY_BUFFER_BYTES)];
      for (long done = 0; done < size; done += buffer.length) {
        int length = (int) Math.min(buffer.length, size - done);
        in.read(done, buffer, 0, length);
        out.append(buffer, 0, length);
      }
      out.sync();
    }
  }

  /** Deletes a file that nothing needs. If that fails, the next open clears it. */
  public void discard(Path file) {
    try {
      disk.delete(file);
    } catch (Ownership.ReleasedException e) {
      // A read that outlasted the close was the last to use the file.
      log(Level.DEBUG, "left " + file + " for the next open to delete");
    } catch (IOException e) {
      log(Level.WARNING, "cannot delete " + file + ": " + e);
    }
  }

  public void log(Level level, String message) {
    System.getLogger("dev.ogive").log(level, () -> path + ": " + message);
  }

  /** The error for a failed action, such as "flush". */
  public OgiveException failure(String action, IOException cause) {
    // These carry only a path; their type is the reason.
    boolean bare = cause instanceof FileSystemException e && e.getReason() == null;
    String reason = bare || cause.getMessage() == null ? cause.toString() : cause.getMessage();
    return new OgiveException("Cannot " + action + " the store at " + path + ": " + reason, cause);
  }
}
