package dev.ogive.internal.log;

import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.LogFile;
import java.io.IOException;
import java.nio.file.Path;

/** Appends to one log file. One thread at a time appends; any thread may sync meanwhile. */
public final class LogWriter {
  private final Disk disk;
  private final Path path;
  private final long number;
  private final LogFile file;
  private long sizeBytes;
  private boolean nameSynced;
  private boolean failed;
  private boolean closed;

  /** Creates an empty file. */
  public LogWriter(Disk disk, Path path, long number) throws IOException {
    this.disk = disk;
    this.path = path.toAbsolutePath();
    this.number = number;
    file = disk.createLog(path);
  }

  /** Writes the header, which ties the log to the manifests of a chain. */
  public void start(long chain) throws IOException {
    file.append(LogFormat.fileHeader(chain), 0, LogFormat.FILE_HEADER_BYTES);
    sizeBytes = LogFormat.FILE_HEADER_BYTES;
  }

  /** Appends a batch whose first operation has the given sequence. */
  public void append(Operations operations, long sequence) throws IOException {
    byte[] record = operations.record();
    int length = operations.sizeBytes();
    LogFormat.seal(record, length, sequence, number, sizeBytes);
    file.append(record, 0, LogFormat.RECORD_HEADER_BYTES + length);
    sizeBytes += LogFormat.RECORD_HEADER_BYTES + length;
  }

  public long number() {
    return number;
  }

  public long sizeBytes() {
    return sizeBytes;
  }

  /**
   * Syncs the file and its name, and then marks that every write up to {@code sequence} is on disk.
   * Older logs must be synced first. Does nothing once closed, when tables hold its writes.
   */
  public synchronized void sync(long sequence) throws IOException {
    if (closed) {
      return;
    }
    // The kernel may drop the pages that it failed to write, and call a second fsync a success.
    if (failed) {
      throw new IOException("an earlier sync of " + path + " failed");
    }
    failed = true;
    file.sync();
    if (!nameSynced) {
      disk.syncDirectory(path.resolveSibling(""));
      nameSynced = true;
    }
    file.overwrite(LogFormat.MARK_OFFSET, LogFormat.mark(sequence, number));
    failed = false;
  }

  /** Throws if the file was deleted, replaced or cut short while its writes are still needed. */
  public synchronized void checkInPlace() throws IOException {
    if (!closed) {
      file.checkInPlace();
    }
  }

  public synchronized void close() throws IOException {
    if (!closed) {
      closed = true;
      file.close();
    }
  }
}
