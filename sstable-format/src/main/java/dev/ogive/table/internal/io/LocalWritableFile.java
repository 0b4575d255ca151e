package dev.ogive.table.internal.io;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.util.Set;

/** A new file on the real file system. Unlike a stream, it passes a huge page on in one call. */
final class LocalWritableFile implements WritableFile {
  /** The JDK keeps a native buffer as large as each thread's largest write. */
  private static final int MAX_WRITE_BYTES = 2 << 20;

  private final AsynchronousFileChannel channel;
  private long position;

  LocalWritableFile(Path path) throws IOException {
    channel =
        AsynchronousFileChannel.open(path, Set.of(CREATE_NEW, WRITE), CallerRunsExecutor.INSTANCE);
  }

  @Override
  public void append(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      ByteBuffer rest =
          ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, MAX_WRITE_BYTES));
      int written = Channels.await(channel.write(rest, position));
      position += written;
      done += written;
    }
  }

  @Override
  public void sync() throws IOException {
    channel.force(true);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
