package dev.ogive.cli.data;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.ogive.rocksdb.internal.directory.RealPath;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A hidden directory for a command's unfinished files. It is removed at close, or if the JVM is
 * told to stop. The command holds a lock on a file in it, so that a later command can tell what a
 * killed one left from what a running one needs, even from another container.
 */
public final class WorkDirectory implements AutoCloseable {
  private static final String PREFIX = ".ogive-scratch-";
  private static final String OWN_PREFIX = PREFIX + ProcessHandle.current().pid() + "-";
  private static final String LOCK = "ogive-command.lock";

  private final Path path;
  private final FileChannel lock;
  private final Thread hook;

  private WorkDirectory(Path parent) throws IOException {
    path = Files.createTempDirectory(parent, OWN_PREFIX);
    // The file gets its name only once it is locked, or another command could find it unlocked.
    Path unnamed = path.resolve(LOCK + ".new");
    lock = FileChannel.open(unnamed, CREATE_NEW, WRITE);
    if (tryLock(lock)) {
      Files.move(unnamed, path.resolve(LOCK));
    }
    hook = new Thread(() -> remove(path.toFile()), "ogive-cleanup");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Makes one in the system's directory for temporary files. */
  public static WorkDirectory temporary() throws IOException {
    return in(Path.of(System.getProperty("java.io.tmpdir")), null);
  }

  /** Also removes what killed commands left in {@code parent}, unless it holds {@code input}. */
  public static WorkDirectory in(Path parent, @Nullable Path input) throws IOException {
    try (DirectoryStream<Path> siblings = Files.newDirectoryStream(parent, PREFIX + "*")) {
      for (Path sibling : siblings) {
        if (isAbandoned(sibling) && (input == null || !RealPath.isWithin(input, sibling))) {
          remove(sibling.toFile());
        }
      }
    }
    return new WorkDirectory(parent);
  }

  private static boolean isAbandoned(Path directory) {
    // A process that closes a file loses its lock on it, so it must not test its own locks.
    if (directory.getFileName().toString().startsWith(OWN_PREFIX)
        || !Files.isDirectory(directory, NOFOLLOW_LINKS)) {
      return false;
    }
    try (FileChannel channel = FileChannel.open(directory.resolve(LOCK), WRITE, NOFOLLOW_LINKS)) {
      return tryLock(channel);
    } catch (IOException notMadeByThisUsersCommand) {
      return false;
    }
  }

  private static boolean tryLock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (IOException fileSystemHasNoLocks) {
      return false;
    }
  }

  public Path path() {
    return path;
  }

  private static void remove(File file) {
    File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
    if (children != null) {
      Arrays.stream(children).forEach(WorkDirectory::remove);
    }
    if (!file.delete()) {
      System.getLogger("dev.ogive").log(System.Logger.Level.DEBUG, "cannot delete " + file);
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
    remove(path.toFile());
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException jvmIsStopping) {
      remove(path.toFile());
    }
  }
}
