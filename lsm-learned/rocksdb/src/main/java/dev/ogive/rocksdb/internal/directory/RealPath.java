package dev.ogive.rocksdb.internal.directory;

import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where a path leads once its links are followed, even if nothing is there yet. */
public final class RealPath {
  /** Linux gives up after as many. */
  private static final int MAX_LINKS = 40;

  private RealPath() {}

  public static Path of(Path path) throws IOException {
    return resolve(path.toAbsolutePath(), MAX_LINKS);
  }

  /** Whether {@code path} leads to {@code place} or to something below it. */
  public static boolean isWithin(Path path, Path place) throws IOException {
    return of(path).startsWith(of(place));
  }

  private static Path resolve(Path path, int linksLeft) throws IOException {
    Path parent = path.getParent();
    if (parent == null || Files.exists(path)) {
      return path.toRealPath();
    }
    Path named = resolve(parent, linksLeft).resolve(path.getFileName()).normalize();
    if (!Files.isSymbolicLink(named)) {
      return named;
    }
    if (linksLeft == 0) {
      throw new FileSystemLoopException(path.toString());
    }
    return resolve(named.resolveSibling(Files.readSymbolicLink(named)), linksLeft - 1);
  }
}
