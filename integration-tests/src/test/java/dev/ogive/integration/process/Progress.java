package dev.ogive.integration.process;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** What a child has acknowledged and is doing. Shared memory, so no report is late or lost. */
final class Progress {
  private static final VarHandle LONG =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

  /** What the child's main thread is in. Its other thread writes from WRITING on. */
  enum Phase {
    STARTING,
    OPENING,
    WRITING,
    FLUSHING,
    COMPACTING
  }

  private final ByteBuffer memory;

  Progress(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE)) {
      memory = channel.map(FileChannel.MapMode.READ_WRITE, 0, 2 * Long.BYTES);
    }
  }

  long acknowledged() {
    return (long) LONG.getVolatile(memory, 0);
  }

  void acknowledge(long batch) {
    LONG.setVolatile(memory, 0, batch);
  }

  Phase phase() {
    return Phase.values()[(int) (long) LONG.getVolatile(memory, Long.BYTES)];
  }

  void enter(Phase phase) {
    LONG.setVolatile(memory, Long.BYTES, (long) phase.ordinal());
  }
}
