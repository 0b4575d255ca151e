package dev.ogive.integration.disk;

import dev.ogive.table.internal.io.LogFile;
import java.io.IOException;
import java.nio.file.Path;

/**
 * A log that is written through mapped extents, as the real one is, but with smaller extents and
 * memory pages. It notices another file under its name or another length, and not other contents.
 */
final class OpenLog extends OpenFile implements LogFile {
  private static final int EXTENT_BYTES = 2048;
  private static final int MEMORY_PAGE_BYTES = 1024;

  private int mappedBytes;

  OpenLog(SimulatedDisk disk, FileNode node, Path path) {
    super(disk, node, path);
  }

  @Override
  void write(int position, byte[] bytes, int offset, int length) throws IOException {
    int end = position + length;
    if (end > mappedBytes) {
      checkNameAndLength();
      mappedBytes = roundUp(end, EXTENT_BYTES);
      node.growTo(mappedBytes);
    }
    // What lands past the end of a shortened file is lost, and faults only after its last page.
    node.write(position, bytes, offset, Math.min(end, node.size()) - position);
    if (end > roundUp(node.size(), MEMORY_PAGE_BYTES)) {
      throw new IOException("the mapped file was cut short");
    }
  }

  private static int roundUp(int bytes, int unit) {
    return (bytes + unit - 1) / unit * unit;
  }

  @Override
  public void overwrite(long position, byte[] bytes) throws IOException {
    announce("overwrite");
    synchronized (disk) {
      node.write((int) position, bytes, 0, bytes.length);
      checkNameAndLength();
    }
    disk.confirm("overwrite", path);
  }

  @Override
  public void checkInPlace() throws IOException {
    announce("exists");
    synchronized (disk) {
      checkNameAndLength();
    }
  }

  private void checkNameAndLength() throws IOException {
    if (disk.find(path) != node || node.size() != mappedBytes) {
      throw new IOException(path + " was deleted, replaced, cut short or written over");
    }
  }
}
