package dev.ogive.table.internal.io;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.READ;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Set;

/** The real file system. */
final class LocalDisk implements Disk {
  static final LocalDisk INSTANCE = new LocalDisk();

  /** Windows cannot open a directory to sync it. */
  private static final boolean SYNCS_DIRECTORIES =
      !System.getProperty("os.name", "").startsWith("Windows");

  /** The JDK copies each write into a native buffer of the same size. */
  private static final int MAX_WRITE_BYTES = 1 << 20;

  private LocalDisk() {}

  @Override
  public WritableFile create(Path file) throws IOException {
    Files.createFile(file);
    FileOutputStream out = new FileOutputStream(file.toFile(), true);
    return new WritableFile() {
      @Override
      public void append(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; done += MAX_WRITE_BYTES) {
          out.write(bytes, offset + done, Math.min(length - done, MAX_WRITE_BYTES));
        }
      }

      @Override
      public void sync() throws IOException {
        out.getFD().sync();
      }

      @Override
      public void close() throws IOException {
        out.close();
      }
    };
  }

  @Override
  public ReadableFile open(Path file) throws IOException {
    return new LocalReadableFile(file);
  }

  @Override
  public boolean exists(Path path) throws IOException {
    // Files.exists would answer "no" to an I/O error as well.
    try {
      Files.readAttributes(path, BasicFileAttributes.class);
      return true;
    } catch (NoSuchFileException e) {
      return false;
    }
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
    if (SYNCS_DIRECTORIES) {
      try (AsynchronousFileChannel channel =
          AsynchronousFileChannel.open(directory, Set.of(READ), CallerRunsExecutor.INSTANCE)) {
        channel.force(true);
      }
    }
  }
}
