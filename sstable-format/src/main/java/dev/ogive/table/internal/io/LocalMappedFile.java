package dev.ogive.table.internal.io;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Appends by copying into a mapped extent at the end of the file. Each extent is first written as
 * zeros, so that a full disk is an {@code IOException} and not a fault in the mapping.
 */
final class LocalMappedFile implements WritableFile {
  private static final int MIN_EXTENT_BYTES = 8 << 10;
  private static final int MAX_EXTENT_BYTES = 2 << 20;
  private static final byte[] ZEROS = new byte[64 << 10];
  private static final ByteBuffer NO_EXTENT = ByteBuffer.allocate(0);

  /** Elsewhere, fsync is not promised to cover what was stored through a mapping. */
  private static final boolean FSYNC_COVERS_MAPPINGS =
      System.getProperty("os.name", "").equals("Linux");

  private final Path path;
  private final RandomAccessFile file;
  private @Nullable Mapping mapping;
  private ByteBuffer extent = NO_EXTENT;
  private int extentOffset;
  private long fileBytes;
  private boolean forceFailed;

  LocalMappedFile(Path path) throws IOException {
    this.path = Files.createFile(path);
    file = new RandomAccessFile(path.toFile(), "rw");
  }

  @Override
  public void append(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      if (extentOffset == extent.capacity()) {
        mapNextExtent();
      }
      int part = Math.min(length - done, extent.capacity() - extentOffset);
      extent.put(extentOffset, bytes, offset + done, part);
      extentOffset += part;
      done += part;
    }
  }

  private synchronized void mapNextExtent() throws IOException {
    forceExtent();
    unmap();
    long start = fileBytes;
    int length = (int) Math.max(MIN_EXTENT_BYTES, Math.min(MAX_EXTENT_BYTES, start));
    file.seek(start);
    for (int done = 0; done < length; done += ZEROS.length) {
      file.write(ZEROS, 0, Math.min(ZEROS.length, length - done));
    }
    Mapping next =
        Channels.uninterrupted(
            path, it -> LocalMapping.of(it, MapMode.READ_WRITE, start, length), READ, WRITE);
    mapping = next;
    extent = next.bytes();
    fileBytes += length;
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

  @Override
  public void sync() throws IOException {
    forceExtent();
    file.getFD().sync();
  }

  @Override
  public void close() throws IOException {
    unmap();
    file.close();
  }
}
