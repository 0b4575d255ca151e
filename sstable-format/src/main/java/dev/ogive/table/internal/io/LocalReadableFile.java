package dev.ogive.table.internal.io;

import static java.nio.file.StandardOpenOption.READ;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;
import java.util.Set;

/** A file on the real file system, open for reading. */
final class LocalReadableFile implements ReadableFile {
  /** The JDK keeps a native buffer as large as each thread's largest read. */
  private static final int MAX_READ_BYTES = 1 << 20;

  private final Path path;
  private final AsynchronousFileChannel channel;

  LocalReadableFile(Path path) throws IOException {
    this.path = path;
    channel = AsynchronousFileChannel.open(path, Set.of(READ), CallerRunsExecutor.INSTANCE);
  }

  @Override
  public long size() throws IOException {
    return channel.size();
  }

  @Override
  public void read(long position, byte[] into, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      ByteBuffer rest =
          ByteBuffer.wrap(into, offset + done, Math.min(length - done, MAX_READ_BYTES));
      int read = Channels.await(channel.read(rest, position + done));
      if (read < 0) {
        throw new EOFException(path + " ends at offset " + (position + done));
      }
      done += read;
    }
  }

  @Override
  public Mapping map(long position, int length) throws IOException {
    return Channels.uninterrupted(
        path, file -> LocalMapping.of(file, MapMode.READ_ONLY, position, length), READ);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
