package dev.ogive.integration.disk;

import dev.ogive.table.internal.io.Mapping;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.io.WritableFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Path;
import java.util.Arrays;

/** A descriptor of a simulated file. */
class OpenFile implements ReadableFile, WritableFile {
  final SimulatedDisk disk;
  final FileNode node;
  final Path path;
  private int appended;

  OpenFile(SimulatedDisk disk, FileNode node, Path path) {
    this.disk = disk;
    this.node = node;
    this.path = path;
    disk.handles.put(this, path);
  }

  void announce(String verb) throws IOException {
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
    appendPart(bytes, offset, first);
    announce("append-rest");
    appendPart(bytes, offset + first, length - first);
    disk.confirm("append", path);
  }

  private void appendPart(byte[] bytes, int offset, int length) throws IOException {
    synchronized (disk) {
      write(appended, bytes, offset, length);
      appended += length;
    }
  }

  void write(int position, byte[] bytes, int offset, int length) throws IOException {
    node.write(position, bytes, offset, length);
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

  /**
   * Maps whichever file has the name, as the real disk does. Unmapping scrambles the bytes, where
   * the real thing would crash the JVM.
   */
  @Override
  public Mapping map(long position, int length) throws IOException {
    announce("map");
    FileNode named = disk.find(path, FileNode.class);
    byte[] bytes;
    synchronized (disk) {
      if (position + length > named.size()) {
        throw new IOException(path + " is too short to map");
      }
      bytes = named.map((int) position, length);
    }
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
            synchronized (disk) {
              named.unmap(bytes);
            }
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
