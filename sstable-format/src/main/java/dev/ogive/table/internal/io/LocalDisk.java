package dev.ogive.table.internal.io;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The real file system. */
final class LocalDisk implements Disk {
  static final LocalDisk INSTANCE = new LocalDisk();

  /** Windows syncs only what is open for writing, which a directory cannot be. */
  private static final boolean SYNCS_READ_HANDLES =
      !System.getProperty("os.name", "").startsWith("Windows");

  private LocalDisk() {}

  @Override
  public WritableFile create(Path file) throws IOException {
    return new LocalWritableFile(file);
  }

  @Override
  public LogFile createLog(Path file) throws IOException {
    return new LocalLogFile(file);
  }

  @Override
  public ReadableFile open(Path file) throws IOException {
    return new LocalReadableFile(file);
  }

  @Override
  public @Nullable FileStamp stamp(Path path) throws IOException {
    try {
      BasicFileAttributes found = Files.readAttributes(path, BasicFileAttributes.class);
      long modified = found.lastModifiedTime().to(TimeUnit.NANOSECONDS);
      return new FileStamp(found.fileKey(), found.size(), modified);
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  @Override
  public Path realPath(Path path) throws IOException {
    return path.toRealPath();
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    Files.move(from, to, ATOMIC_MOVE);
  }

  @Override
  public void delete(Path file) throws IOException {
    Files.deleteIfExists(file);
  }

  @Override
  public void syncDirectory(Path directory) throws IOException {
    if (SYNCS_READ_HANDLES) {
      force(directory, READ);
    }
  }

  @Override
  public void syncFile(Path file) throws IOException {
    force(file, SYNCS_READ_HANDLES ? READ : WRITE);
  }

  private static void force(Path path, OpenOption access) throws IOException {
    try (AsynchronousFileChannel channel = Channels.open(path, access)) {
      channel.force(true);
    }
  }

  @Override
  public List<String> list(Path directory) throws IOException {
    try (Stream<Path> paths = Files.list(directory)) {
      return paths.map(path -> path.getFileName().toString()).sorted().toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  @Override
  public void createDirectory(Path directory) throws IOException {
    try {
      Files.createDirectory(directory);
    } catch (FileAlreadyExistsException e) {
      if (!Files.isDirectory(directory)) {
        throw e;
      }
    }
  }

  @Override
  public Path createTemporaryDirectory() throws IOException {
    return Files.createTempDirectory("ogive-");
  }

  @Override
  public boolean link(Path existing, Path link) throws IOException {
    try {
      // A link to a symbolic link would dangle, or follow its target's later changes.
      Files.createLink(link, existing.toRealPath());
      return true;
    } catch (FileAlreadyExistsException | NoSuchFileException e) {
      throw e;
    } catch (FileSystemException | UnsupportedOperationException e) {
      return false;
    }
  }

  @Override
  public LockFile lock(Path file) throws IOException {
    return LocalLock.acquire(file);
  }
}
