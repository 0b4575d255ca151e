package dev.ogive.integration.disk;

import dev.ogive.table.internal.io.LogFile;
import dev.ogive.table.internal.io.Mapping;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Path;
import java.util.Arrays;

/** A descriptor of a simulated file. */
final class OpenFile implements ReadableFile, LogFile {
  private final SimulatedDisk disk;
  private final FileNode node;
  private final Path path;
  private final boolean mapped;

  OpenFile(SimulatedDisk disk, FileNode node, Path path, boolean mapped) {
    this.disk = disk;
    this.node = node;
    this.path = path;
    this.mapped = mapped;
    disk.handles.put(this, path);
  }

  private void announce(String verb) throws IOException {
    disk.announce(verb, path);
    checkOpen();
  }

  private void checkOpen() throws ClosedChannelException {
    if (!disk.handles.containsKey(this)) {
      throw new ClosedChannelException();
    }
  }

  /** In two steps, so that a crash or a failure can fall inside it. */
  @Override
  public void append(byte[] bytes, int offset, int length) throws IOException {
    int first = (int) (length * 2L / 3);
    announce("append");
    synchronized (disk) {
      node.append(bytes, offset, first, mapped);
    }
    announce("append-rest");
    synchronized (disk) {
      node.append(bytes, offset + first, length - first, mapped);
    }
  }

  @Override
  public void overwrite(long position, byte[] bytes) throws IOException {
    announce("overwrite");
    synchronized (disk) {
      node.overwrite((int) position, bytes);
    }
  }

  @Override
  public void checkInPlace() throws IOException {
    announce("exists");
    if (disk.find(path) != node) {
      throw new IOException(path + " was deleted or replaced");
    }
  }

  @Override
  public void sync() throws IOException {
    checkOpen();
    disk.sync(node, path);
  }

  @Override
  public long size() throws IOException {
    announce("size");
    synchronized (disk) {
      return node.size();
    }
  }

  @Override
  public void read(long position, byte[] into, int offset, int length) throws IOException {
    announce("read");
    synchronized (disk) {
      if (position + length > node.size()) {
        throw new EOFException(path + " ends at offset " + node.size());
      }
      node.read((int) position, into, offset, length);
    }
  }

  /** Unmapping scrambles the bytes, where the real thing would crash the JVM. */
  @Override
  public Mapping map(long position, int length) throws IOException {
    byte[] bytes = new byte[length];
    read(position, bytes, 0, length);
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    Mapping mapping =
        new Mapping() {
          @Override
          public ByteBuffer bytes() {
            return buffer;
          }

          @Override
          public void close() {
            disk.handles.remove(this);
            Arrays.fill(bytes, (byte) 0xDD);
          }
        };
    disk.handles.put(mapping, path);
    return mapping;
  }

  /** As on Linux, the descriptor is gone even if the call fails. */
  @Override
  public void close() throws IOException {
    if (disk.handles.remove(this) != null) {
      disk.announce("close", path);
    }
  }
}
