package dev.ogive.table.internal.io;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * An operating-system lock on a file that names its holder.
 *
 * <p>That lock alone is not enough. POSIX drops it when the process closes any descriptor of the
 * file, as a copy of the directory does. So a newcomer also asks whether the named process still
 * has the file open. Where it cannot tell, it takes the lock and writes its own name, which the
 * first holder then sees in {@link #state}.
 */
final class LocalLock implements LockFile {
  private static final long PROCESS_ID = ProcessHandle.current().pid();
  private static final int ID_BYTES = 20;

  /** Windows locks forbid reading, so the locked byte lies between the id and the token. */
  private static final int LOCKED_BYTE = ID_BYTES + 1;

  private static final int TOKEN_OFFSET = LOCKED_BYTE + 1;

  /** Files that this process holds under some name, and so must not close. */
  private static final Map<Path, LocalLock> OPEN_FILES = new HashMap<>();

  private final Path path;
  private final AsynchronousFileChannel file;
  private final @Nullable FileStamp opened;

  /** Tells this holder from any other, even one with the same process id. Zero until it holds. */
  private long token;

  private LocalLock(Path path, AsynchronousFileChannel file) throws IOException {
    this.path = path;
    this.file = file;
    opened = LocalDisk.INSTANCE.stamp(path);
  }

  static LockFile acquire(Path name) throws IOException {
    Path path = name.toAbsolutePath().resolveSibling("").toRealPath().resolve(name.getFileName());
    synchronized (OPEN_FILES) {
      LocalLock earlier = OPEN_FILES.get(path);
      if (earlier != null && earlier.token != 0) {
        throw heldHere();
      }
      if (earlier != null && !earlier.isFile(LocalDisk.INSTANCE.stamp(path))) {
        earlier.close();
        earlier = null;
      }
      AsynchronousFileChannel file =
          earlier != null ? earlier.file : Channels.open(path, CREATE, READ, WRITE);
      try {
        LocalLock lock = new LocalLock(path, file);
        OPEN_FILES.put(path, lock);
        lock.take();
        return lock;
      } catch (OverlappingFileLockException e) {
        throw heldHere();
      } catch (IOException | RuntimeException | Error e) {
        OPEN_FILES.remove(path);
        file.close();
        throw e;
      }
    }
  }

  private static LockHeldException heldHere() {
    return new LockHeldException("this process (" + PROCESS_ID + ")");
  }

  private void take() throws IOException {
    boolean free = file.tryLock(LOCKED_BYTE, 1, false) != null;
    String id = new String(read(0, ID_BYTES), US_ASCII).trim();
    if (!id.matches("[0-9]{1,18}")) {
      if (!free) {
        throw new LockHeldException("another process");
      }
    } else if (!free || (Long.parseLong(id) != PROCESS_ID && isOpenIn(id))) {
      throw new LockHeldException("process " + id);
    }
    long drawn = ThreadLocalRandom.current().nextLong() | 1;
    String line = PROCESS_ID + "\n";
    byte[] contents = (line + " ".repeat(TOKEN_OFFSET - line.length())).getBytes(US_ASCII);
    Channels.write(file, 0, contents, 0, contents.length);
    byte[] digits = digitsOf(drawn);
    Channels.write(file, TOKEN_OFFSET, digits, 0, digits.length);
    token = drawn;
  }

  private static byte[] digitsOf(long token) {
    return (HexFormat.of().toHexDigits(token) + "\n").getBytes(US_ASCII);
  }

  /** False also for a process that cannot be seen: a dead holder must never block an open. */
  private boolean isOpenIn(String processId) {
    try (DirectoryStream<Path> descriptors =
        Files.newDirectoryStream(Path.of("/proc", processId, "fd"))) {
      for (Path descriptor : descriptors) {
        if (isDescriptorOfFile(descriptor)) {
          return true;
        }
      }
      return false;
    } catch (IOException | DirectoryIteratorException unseen) {
      return false;
    }
  }

  private boolean isDescriptorOfFile(Path descriptor) {
    try {
      // The name comes first, because a look at any other file may hang on a dead mount.
      return Files.readSymbolicLink(descriptor).endsWith(path.getFileName())
          && isFile(LocalDisk.INSTANCE.stamp(descriptor));
    } catch (IOException closedMeanwhile) {
      return false;
    }
  }

  private boolean isFile(@Nullable FileStamp other) {
    return opened != null && opened.isSameFile(other);
  }

  /** Past the file's end come zeros. */
  private byte[] read(int position, int length) throws IOException {
    byte[] bytes = new byte[length];
    Channels.await(file.read(ByteBuffer.wrap(bytes), position));
    return bytes;
  }

  @Override
  public State state() throws IOException {
    byte[] digits = digitsOf(token);
    if (!Arrays.equals(digits, read(TOKEN_OFFSET, digits.length))) {
      return State.TAKEN;
    }
    FileStamp present = LocalDisk.INSTANCE.stamp(path);
    if (present == null) {
      return State.REMOVED;
    }
    return isFile(present) ? State.HELD : State.TAKEN;
  }

  @Override
  public void close() throws IOException {
    synchronized (OPEN_FILES) {
      OPEN_FILES.remove(path, this);
      file.close();
    }
  }
}
