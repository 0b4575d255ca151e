package dev.ogive.table.internal.io;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A mapping that is released on request instead of at some later collection. Java 22 has arenas for
 * that. Earlier versions have only {@code Unsafe.invokeCleaner}, which later ones warn about.
 */
final class LocalMapping implements Mapping {
  private static final boolean HAS_ARENAS = Runtime.version().feature() >= 22;

  private final ByteBuffer bytes;
  private final AutoCloseable unmapper;
  private final AtomicBoolean closed = new AtomicBoolean();

  private LocalMapping(ByteBuffer bytes, AutoCloseable unmapper) {
    this.bytes = bytes.order(ByteOrder.LITTLE_ENDIAN);
    this.unmapper = unmapper;
  }

  static Mapping of(FileChannel channel, MapMode mode, long position, int length)
      throws IOException {
    if (!HAS_ARENAS) {
      ByteBuffer bytes = channel.map(mode, position, length);
      return new LocalMapping(bytes, () -> invokeCleaner(bytes));
    }
    try {
      return inArena(channel, mode, position, length);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw new IOException("Cannot map the file", e);
    }
  }

  private static Mapping inArena(FileChannel channel, MapMode mode, long position, long length)
      throws ReflectiveOperationException {
    Class<?> arenaType = Class.forName("java.lang.foreign.Arena");
    Class<?> segmentType = Class.forName("java.lang.foreign.MemorySegment");
    AutoCloseable arena = (AutoCloseable) arenaType.getMethod("ofShared").invoke(null);
    try {
      Object segment =
          FileChannel.class
              .getMethod("map", MapMode.class, long.class, long.class, arenaType)
              .invoke(channel, mode, position, length, arena);
      ByteBuffer bytes = (ByteBuffer) segmentType.getMethod("asByteBuffer").invoke(segment);
      return new LocalMapping(bytes, arena);
    } catch (InvocationTargetException e) {
      arenaType.getMethod("close").invoke(arena);
      throw e;
    }
  }

  private static void invokeCleaner(ByteBuffer bytes) throws ReflectiveOperationException {
    Class<?> unsafeType = Class.forName("sun.misc.Unsafe");
    Field instance = unsafeType.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    unsafeType.getMethod("invokeCleaner", ByteBuffer.class).invoke(instance.get(null), bytes);
  }

  @Override
  public ByteBuffer bytes() {
    return bytes;
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      try {
        unmapper.close();
      } catch (Exception e) {
        throw new IllegalStateException("Cannot unmap a file", e);
      }
    }
  }
}
