package dev.ogive.table.internal.io;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.ogive.table.internal.bytes.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Appends by copying into a mapped extent at the end of the file. Each extent is first written as
 * zeros, so that a full disk is an {@code IOException} and not a fault in the mapping.
 */
final class LocalLogFile implements LogFile {
  private static final int MIN_EXTENT_BYTES = 8 << 10;
  private static final int MAX_EXTENT_BYTES = 2 << 20;
  private static final int MEMORY_PAGE_BYTES = 4096;
  private static final byte[] ZEROS = new byte[64 << 10];
  private static final ByteBuffer NO_EXTENT = ByteBuffer.allocate(0);

  /** Elsewhere, fsync is not promised to cover what was stored through a mapping. */
  private static final boolean FSYNC_COVERS_MAPPINGS =
      System.getProperty("os.name", "").equals("Linux");

  private final Path path;
  private final AsynchronousFileChannel file;
  private final FileStamp created;
  private final byte[] readBack = new byte[16];
  private @Nullable Mapping mapping;
  private ByteBuffer extent = NO_EXTENT;
  private int extentOffset;

  /** The file's length lies between the two, which differ once a full disk has cut growth short. */
  private long mappedBytes;

  private long mostBytes;
  private boolean forceFailed;

  LocalLogFile(Path path) throws IOException {
    this.path = path;
    file = Channels.open(path, CREATE_NEW, WRITE);
    try {
      created = stamp();
    } catch (IOException | RuntimeException | Error e) {
      file.close();
      throw e;
    }
  }

  @Override
  public void append(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      if (extentOffset == extent.capacity()) {
        mapNextExtent();
      }
      int part = Math.min(length - done, extent.capacity() - extentOffset);
      try {
        extent.put(extentOffset, bytes, offset + done, part);
        if (!hasArrived(bytes, offset + done, part)) {
          MappedBytes.deliverFault();
        }
      } catch (InternalError fault) {
        throw MappedBytes.failure(fault);
      }
      extentOffset += part;
      done += part;
    }
  }

  /**
   * Spares most appends the cost of asking the JVM about a fault. One memory page takes a whole
   * copy or none of it, so it is enough to find the copy's start in place of the zeros.
   */
  private boolean hasArrived(byte[] bytes, int from, int length) throws IOException {
    if (length < readBack.length
        || extentOffset % MEMORY_PAGE_BYTES + length > MEMORY_PAGE_BYTES
        || Bytes.getLong(bytes, from) == 0) {
      return false;
    }
    MappedBytes.copy(extent, extentOffset, readBack, 0, readBack.length);
    return Bytes.getLong(readBack, 0) == Bytes.getLong(bytes, from);
  }

  private synchronized void mapNextExtent() throws IOException {
    forceExtent();
    unmap();
    checkInPlace();
    long start = mappedBytes;
    int length = (int) Math.max(MIN_EXTENT_BYTES, Math.min(MAX_EXTENT_BYTES, start));
    mostBytes = start + length;
    for (int done = 0; done < length; done += ZEROS.length) {
      Channels.write(file, start + done, ZEROS, 0, Math.min(ZEROS.length, length - done));
    }
    Mapping next =
        Channels.uninterrupted(
            path, it -> LocalMapping.of(it, MapMode.READ_WRITE, start, length), READ, WRITE);
    mapping = next;
    mappedBytes += length;
    checkInPlace(); // The mapping was made by name, and must not be of some other file.
    extent = next.bytes();
  }

  private FileStamp stamp() throws IOException {
    FileStamp stamp = LocalDisk.INSTANCE.stamp(path);
    if (stamp == null) {
      throw new IOException(path + " was deleted");
    }
    return stamp;
  }

  @Override
  public synchronized void checkInPlace() throws IOException {
    FileStamp present = stamp();
    if (!created.isSameFile(present)) {
      throw new IOException(path + " was replaced by another file");
    }
    if (present.size() < mappedBytes || present.size() > mostBytes) {
      throw new IOException(path + " was cut short or written over");
    }
  }

  @Override
  public void overwrite(long position, byte[] bytes) throws IOException {
    Channels.write(file, position, bytes, 0, bytes.length);
    if (!isFoundByName(position, bytes)) {
      checkInPlace();
      throw new IOException(path + " was written over");
    }
  }

  /**
   * Whether the path leads to a file of the right length with these bytes. A stamp would tell too,
   * but once Linux has shown a file's times, it records the next change exactly, which made each
   * sync a quarter slower.
   */
  private synchronized boolean isFoundByName(long position, byte[] bytes) throws IOException {
    try (AsynchronousFileChannel named = Channels.open(path, READ)) {
      ByteBuffer found = ByteBuffer.allocate(bytes.length);
      Channels.await(named.read(found, position));
      return Arrays.equals(found.array(), bytes)
          && Channels.await(named.read(found.clear(), mappedBytes - 1)) > 0;
    } catch (FileSystemException cannotOpen) {
      checkInPlace(); // The process may only be out of descriptors, and a stamp needs none.
      return true;
    }
  }

  private synchronized void forceExtent() throws IOException {
    if (forceFailed) {
      throw new IOException("an earlier sync of " + path + " failed");
    }
    if (!FSYNC_COVERS_MAPPINGS && extent instanceof MappedByteBuffer mapped) {
      try {
        mapped.force();
      } catch (UncheckedIOException e) {
        forceFailed = true;
        throw e.getCause();
      }
    }
  }

  private synchronized void unmap() {
    extent = NO_EXTENT;
    extentOffset = 0;
    if (mapping != null) {
      mapping.close();
      mapping = null;
    }
  }

  /** The file's length is synced with its data. Its times need not be. */
  @Override
  public void sync() throws IOException {
    forceExtent();
    file.force(false);
  }

  @Override
  public void close() throws IOException {
    try (file) {
      unmap();
    }
  }
}
