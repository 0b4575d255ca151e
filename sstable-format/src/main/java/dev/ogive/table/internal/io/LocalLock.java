package dev.ogive.table.internal.io;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** An operating-system lock on a file that holds its owner's process id. */
final class LocalLock implements Closeable {
  private static final long PROCESS_ID = ProcessHandle.current().pid();
  private static final int MAX_ID_BYTES = 20;

  /**
   * POSIX drops a process's lock when it closes any descriptor of the file. So each file is opened
   * once, and stays open for as long as anyone in this process holds its lock.
   */
  private static final Map<Path, RandomAccessFile> OPEN_FILES = new HashMap<>();

  private final Path path;
  private final RandomAccessFile file;

  private LocalLock(Path path, RandomAccessFile file) {
    this.path = path;
    this.file = file;
  }

  static Closeable acquire(Path name) throws IOException {
    Path path = name.toAbsolutePath().resolveSibling("").toRealPath().resolve(name.getFileName());
    synchronized (OPEN_FILES) {
      RandomAccessFile file = OPEN_FILES.get(path);
      if (file == null) {
        file = new RandomAccessFile(path.toFile(), "rw");
        OPEN_FILES.put(path, file);
      }
      LocalLock lock = new LocalLock(path, file);
      try {
        lock.take();
        return lock;
      } catch (OverlappingFileLockException e) {
        throw new LockHeldException("this process (" + PROCESS_ID + ")");
      } catch (IOException e) {
        lock.close();
        throw e;
      }
    }
  }

  private void take() throws IOException {
    // Windows locks forbid reading, so the locked byte lies past the id.
    if (file.getChannel().tryLock(MAX_ID_BYTES + 1, 1, false) == null) {
      byte[] bytes = new byte[MAX_ID_BYTES];
      String id = new String(bytes, 0, Math.max(0, file.read(bytes)), US_ASCII).trim();
      throw new LockHeldException(id.matches("[0-9]+") ? "process " + id : "another process");
    }
    byte[] id = (PROCESS_ID + "\n").getBytes(US_ASCII);
    file.write(id);
    file.setLength(id.length);
  }

  @Override
  public void close() throws IOException {
    synchronized (OPEN_FILES) {
      OPEN_FILES.remove(path, file);
      file.close();
    }
  }
}
