package dev.ogive.table.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** Shields work on a {@link FileChannel} from interrupts, which close the channel. */
final class Channels {
  /** The JDK keeps a native buffer as large as each thread's largest write. */
  private static final int MAX_WRITE_BYTES = 2 << 20;

  private Channels() {}

  /** Work that is safe to start again. */
  interface Action<T> {
    T run(FileChannel channel) throws IOException;
  }

  /** Runs the action on a channel of its own until no interrupt cuts it short. */
  static <T> T uninterrupted(Path path, Action<T> action, OpenOption... options)
      throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        interrupted |= Thread.interrupted();
        try (FileChannel channel = FileChannel.open(path, options)) {
          return action.run(channel);
        } catch (ClosedByInterruptException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Opens a channel that makes plain blocking calls, and that no interrupt closes. */
  static AsynchronousFileChannel open(Path path, OpenOption... options) throws IOException {
    return AsynchronousFileChannel.open(path, Set.of(options), CallerRunsExecutor.INSTANCE);
  }

  /** Writes all the bytes. */
  static void write(
      AsynchronousFileChannel channel, long position, byte[] bytes, int offset, int length)
      throws IOException {
    for (int done = 0; done < length; ) {
      ByteBuffer rest =
          ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, MAX_WRITE_BYTES));
      done += await(channel.write(rest, position + done));
    }
  }

  /** The byte count of a transfer on an asynchronous channel. */
  static int await(Future<Integer> transfer) throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return transfer.get();
        } catch (InterruptedException e) {
          interrupted = true;
        } catch (ExecutionException e) {
          throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
