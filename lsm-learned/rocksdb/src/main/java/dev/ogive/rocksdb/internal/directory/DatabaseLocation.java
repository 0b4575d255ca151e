package dev.ogive.rocksdb.internal.directory;

import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A RocksDB directory, and the directory of its write-ahead log.
 *
 * <p>The OPTIONS file records the log's directory as {@code wal_dir}, and that cannot be taken at
 * its word. In a copy it still names the original's files, which RocksDB would replay and then
 * delete. So a log outside the database's directory is used only if the caller names it. Where the
 * database may really keep its log outside, the caller is asked to.
 *
 * @param recordedWalDir what the OPTIONS file says, which may be empty
 */
public record DatabaseLocation(Path path, Path walDir, String recordedWalDir, Basis basis) {
  /** Why {@code walDir} was chosen. */
  public enum Basis {
    /** The OPTIONS file says so. */
    RECORDED,
    /** The caller says so, and the OPTIONS file does not. */
    NAMED,
    /** The database was copied or moved, and the OPTIONS file names its former place. */
    COPIED,
    /** No log was found anywhere. A checkpoint has none, but a log may also have been lost. */
    NO_LOG_FOUND
  }

  /**
   * Decides which log a database is opened with.
   *
   * @param namedWalDir the log's directory, if the user gave one
   * @throws LogElsewhereException if that is needed and was not given
   */
  public static DatabaseLocation find(Path path, @Nullable Path namedWalDir) {
    if (!ReadOnlyDatabase.recognizes(path)) {
      throw new ForeignFileException(path, "a RocksDB directory");
    }
    try {
      OptionsFile options = OptionsFile.latest(path);
      return namedWalDir == null ? infer(path, options) : named(path, namedWalDir, options);
    } catch (IOException e) {
      throw new OgiveException("Cannot read the RocksDB at " + path + ": " + e, e);
    }
  }

  private static DatabaseLocation named(Path path, Path walDir, OptionsFile options)
      throws IOException {
    if (!Files.isDirectory(walDir)) {
      throw new IllegalArgumentException("The log's directory, " + walDir + ", does not exist");
    }
    Path recorded = options.walDir().isEmpty() ? path : existingDirectory(options.walDir());
    boolean agrees = recorded != null && Files.isSameFile(recorded, walDir);
    return new DatabaseLocation(
        path, walDir, options.walDir(), agrees ? Basis.RECORDED : Basis.NAMED);
  }

  private static DatabaseLocation infer(Path path, OptionsFile options) throws IOException {
    String text = options.walDir();
    Path recorded = text.isEmpty() ? path : existingDirectory(text);
    if (recorded != null && isPartOf(recorded, path)) {
      return new DatabaseLocation(path, recorded, text, Basis.RECORDED);
    }
    Path own = logsInside(path, text);
    if (recorded != null && ReadOnlyDatabase.recognizes(recorded)) {
      return new DatabaseLocation(path, own == null ? path : own, text, Basis.COPIED);
    }
    boolean logsOutside = recorded != null && mayHoldLogs(recorded);
    if (own != null && (recorded == null || !logsOutside || liesInOriginal(recorded, path))) {
      return new DatabaseLocation(path, own, text, Basis.COPIED);
    }
    if (logsOutside) {
      throw new LogElsewhereException(
          path,
          path
              + (own == null ? " keeps its write-ahead log" : " has a write-ahead log, and another")
              + " outside it, in "
              + text);
    }
    DatabaseLocation withoutLog = new DatabaseLocation(path, path, text, Basis.NO_LOG_FOUND);
    if (!options.alwaysRecordsWalDir()) {
      throw new LogElsewhereException(path, withoutLog.finding());
    }
    return withoutLog;
  }

  private static @Nullable Path existingDirectory(String name) {
    try {
      return Files.isDirectory(Path.of(name)) ? Path.of(name) : null;
    } catch (InvalidPathException notOfThisSystem) {
      return null;
    }
  }

  /** Whether a directory is the database's own, or lies in it and is no other database. */
  private static boolean isPartOf(Path directory, Path database) throws IOException {
    return Files.isSameFile(directory, database)
        || (RealPath.isWithin(directory, database) && !ReadOnlyDatabase.recognizes(directory));
  }

  /** Whether a directory lies in another database, of which {@code copy} must then be a copy. */
  private static boolean liesInOriginal(Path directory, Path copy) throws IOException {
    for (Path above = directory.toRealPath(); above != null; above = above.getParent()) {
      if (ReadOnlyDatabase.recognizes(above)) {
        return !Files.isSameFile(above, copy);
      }
    }
    return false;
  }

  /** Finds logs in the database. If "/a/db/wal" is recorded, a copy of "db" has them in "wal". */
  private static @Nullable Path logsInside(Path database, String recorded) throws IOException {
    for (int slash = recorded.indexOf('/'); slash >= 0; slash = recorded.indexOf('/', slash + 1)) {
      Path candidate = existingDirectory(database + recorded.substring(slash));
      if (candidate != null && isPartOf(candidate, database) && mayHoldLogs(candidate)) {
        return candidate;
      }
    }
    return mayHoldLogs(database) ? database : null;
  }

  private static boolean mayHoldLogs(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.anyMatch(file -> file.getFileName().toString().matches("\\d+\\.log"));
    } catch (AccessDeniedException e) {
      return true;
    }
  }

  /** Follows links at once, so that pointing one elsewhere cannot redirect an open database. */
  public DatabaseLocation withLinksResolved() throws IOException {
    return new DatabaseLocation(resolveLinks(path), resolveLinks(walDir), recordedWalDir, basis);
  }

  /** RocksDB takes a path as text, and in the C locale Java cannot spell every name. */
  private static Path resolveLinks(Path directory) throws IOException {
    return Objects.requireNonNullElse(
        existingDirectory(directory.toRealPath().toString()), directory);
  }

  /** Says, for the user, what became of the recorded directory. */
  public String finding() {
    return path
        + " records "
        + recordedWalDir
        + " as the directory of its write-ahead log"
        + (basis == Basis.NO_LOG_FOUND
            ? ", but no log is there or with it, so writes that were not flushed are missing"
            : "; only the log in " + walDir + " is used");
  }
}
