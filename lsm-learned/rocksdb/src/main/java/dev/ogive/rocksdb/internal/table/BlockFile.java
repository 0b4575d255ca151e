package dev.ogive.rocksdb.internal.table;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;

/** Reads and checks blocks, and reports what is wrong with them as errors that name the place. */
final class BlockFile {
  private static final int MAX_BLOCK_BYTES = Integer.MAX_VALUE - 64;

  final Path path;
  final long bytes;
  final Footer footer;
  private final ReadableFile file;

  BlockFile(Path path, ReadableFile file) throws IOException {
    this.path = path;
    this.file = file;
    bytes = file.size();
    if (!endsWithMagic(file)) {
      throw new ForeignFileException(path, "a RocksDB table, or its end is missing");
    }
    long offset = bytes - Footer.BYTES;
    footer = parsing("footer", offset, () -> Footer.parse(read(offset, Footer.BYTES), offset));
  }

  static boolean endsWithMagic(ReadableFile file) throws IOException {
    if (file.size() < Footer.BYTES) {
      return false;
    }
    byte[] magic = new byte[Long.BYTES];
    file.read(file.size() - magic.length, magic, 0, magic.length);
    return Footer.isMagic(Bytes.getLong(magic, 0));
  }

  /** Reads a block that is compressed without a dictionary, if at all, and parses its contents. */
  <T> T parse(String part, BlockHandle handle, Function<ByteBuffer, T> parser) {
    return parsing(
        part,
        handle.offset(),
        () -> parser.apply(BlockCodec.decode(readChecked(handle), BlockCodec.NO_DICTIONARY)));
  }

  <T> T parsing(String part, long offset, Supplier<T> parser) {
    try {
      return parser.get();
    } catch (MalformedException | UnknownFeatureException e) {
      throw explain(part, offset, e);
    }
  }

  OgiveException explain(String part, long offset, RuntimeException failure) {
    String problem = String.valueOf(failure.getMessage());
    return failure instanceof UnknownFeatureException
        ? new UnsupportedFormatException(path, problem)
        : new CorruptionException(path, part, offset, problem, failure);
  }

  /** Returns a block with its trailer. */
  byte[] readChecked(BlockHandle handle) {
    byte[] stored = readUnchecked(handle);
    check(stored, stored.length, handle.offset());
    return stored;
  }

  void check(byte[] stored, int length, long offset) {
    MalformedException.check(footer.accepts(stored, length, offset), "its checksum does not match");
  }

  byte[] readUnchecked(BlockHandle handle) {
    checkInside(handle);
    if (handle.bytes() > MAX_BLOCK_BYTES) {
      throw new UnknownFeatureException("a block of 2 GiB or more");
    }
    return read(handle.offset(), (int) handle.bytes() + BlockHandle.TRAILER_BYTES);
  }

  void checkInside(BlockHandle handle) {
    long room = bytes - Footer.BYTES - BlockHandle.TRAILER_BYTES;
    MalformedException.check(
        handle.offset() >= 0 && handle.bytes() >= 0 && handle.bytes() <= room - handle.offset(),
        "a block lies outside the file");
  }

  private byte[] read(long offset, int length) {
    byte[] into = new byte[length];
    try {
      file.read(offset, into, 0, length);
    } catch (IOException e) {
      throw new OgiveException("Cannot read " + path + " at offset " + offset + ": " + e, e);
    }
    return into;
  }
}
