package dev.ogive.internal.log;

import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.WritableFile;
import java.io.IOException;
import java.nio.file.Path;

/** Appends to one log file. One thread at a time appends; any thread may sync meanwhile. */
public final class LogWriter {
  private final Disk disk;
  private final Path path;
  private final long number;
  private final WritableFile file;
  private long sizeBytes;
  private boolean nameSynced;
  private boolean syncFailed;
  private boolean closed;

  public LogWriter(Disk disk, Path path, long number) throws IOException {
    this.disk = disk;
    this.path = path.toAbsolutePath();
    this.number = number;
    file = disk.createMapped(path);
  }

  /** Appends a batch whose first operation has the given sequence. */
  public void append(Operations operations, long sequence) throws IOException {
    append(operations.record(), operations.sizeBytes(), sequence);
  }

  /** Records that every write up to {@code sequence} is on disk. */
  public void appendSyncMark(long sequence) throws IOException {
    append(new byte[LogFormat.RECORD_HEADER_BYTES], 0, sequence);
  }

  private void append(byte[] record, int length, long sequence) throws IOException {
    if (sizeBytes == 0) {
      file.append(LogFormat.fileHeader(), 0, LogFormat.FILE_HEADER_BYTES);
      sizeBytes = LogFormat.FILE_HEADER_BYTES;
    }
    LogFormat.seal(record, length, sequence, number, sizeBytes);
    file.append(record, 0, LogFormat.RECORD_HEADER_BYTES + length);
    sizeBytes += LogFormat.RECORD_HEADER_BYTES + length;
  }

  public long sizeBytes() {
    return sizeBytes;
  }

  /** Syncs the file and its name. Does nothing once closed, when tables hold its writes. */
  public synchronized void sync() throws IOException {
    if (closed) {
      return;
    }
    // The kernel may drop the pages that it failed to write, and call a second fsync a success.
    if (syncFailed) {
      throw new IOException("an earlier sync of " + path + " failed");
    }
    syncFailed = true;
    file.sync();
    if (!nameSynced) {
      disk.syncDirectory(path.resolveSibling(""));
      nameSynced = true;
    }
    syncFailed = false;
  }

  public synchronized void close() throws IOException {
    if (!closed) {
      closed = true;
      file.close();
    }
  }
}
