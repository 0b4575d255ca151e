package dev.ogive.table.internal.io;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;

/** A new file on the real file system. Unlike a stream, it passes a huge page on in one call. */
final class LocalWritableFile implements WritableFile {
  private final AsynchronousFileChannel channel;
  private long position;

  LocalWritableFile(Path path) throws IOException {
    channel = Channels.open(path, CREATE_NEW, WRITE);
  }

  @Override
  public void append(byte[] bytes, int offset, int length) throws IOException {
    Channels.write(channel, position, bytes, offset, length);
    position += length;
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
