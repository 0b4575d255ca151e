package dev.ogive.cli.inspect;

import dev.ogive.cli.data.Tables;
import dev.ogive.rocksdb.internal.table.DataBlock;
import dev.ogive.rocksdb.internal.table.RocksCursor;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableLayout;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.FileStamp;
import dev.ogive.table.internal.io.LockFile;
import dev.ogive.table.internal.io.LogFile;
import dev.ogive.table.internal.io.Mapping;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.io.WritableFile;
import dev.ogive.table.internal.write.TableBuilder;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;

/**
 * Writes RocksDB's entries as an Ogive table, to see how large its model and filter would be. It
 * stands in for the disk, and keeps the file's header and sections but throws its pages away.
 */
final class TrialTable implements Disk, WritableFile, ReadableFile, Mapping {
  private final ByteSink header = new ByteSink();
  private final ByteSink tail = new ByteSink();
  private boolean finishing;
  private long size;

  private TrialTable() {}

  /** The table has each key once. Its model and filter work, but its pages cannot be read. */
  static Table train(RocksTable source, List<byte[]> nonKeys, LongConsumer offsets) {
    TrialTable disk = new TrialTable();
    try (TableBuilder builder =
        new TableBuilder(disk, source.path(), TableOptions.defaults(), nonKeys)) {
      byte[] last = null;
      for (RocksCursor cursor = source.cursor(); cursor.next(); ) {
        byte[] key = cursor.key();
        if (!Arrays.equals(key, last)) {
          builder.add(key, 0, cursor.kind().isDeletion() ? null : cursor.value());
          offsets.accept(cursor.block().handle().offset());
        }
        last = key;
      }
      disk.finishing = true;
      builder.finish();
    }
    return Table.open(source.path(), Tables.access(disk, ReadMode.MAPPED), 0);
  }

  /**
   * Finds the keys of the trained table's pages in the source. Pages must be asked for in order.
   */
  static IntFunction<List<byte[]>> keysOfPages(RocksTable source, Table trained) {
    RocksCursor cursor = source.cursor();
    List<DataBlock> blocks = source.dataBlocks();
    return new IntFunction<>() {
      private int block;

      @Override
      public List<byte[]> apply(int page) {
        while (block + 1 < blocks.size() && trained.pageOf(blocks.get(block).upperKey()) < page) {
          block++;
        }
        cursor.seek(block == 0 ? new byte[0] : blocks.get(block - 1).upperKey());
        List<byte[]> keys = new ArrayList<>();
        while (cursor.next() && trained.pageOf(cursor.key()) <= page) {
          byte[] key = cursor.key();
          if (trained.pageOf(key) == page
              && (keys.isEmpty() || !Arrays.equals(key, keys.get(keys.size() - 1)))) {
            keys.add(key);
          }
        }
        return keys;
      }
    };
  }

  @Override
  public void append(byte[] bytes, int offset, int length) {
    header.put(bytes, offset, Math.min(length, TableLayout.HEADER_BYTES - header.size()));
    if (finishing) {
      tail.put(bytes, offset, length);
    }
    size += length;
  }

  @Override
  public void read(long position, byte[] into, int offset, int length) {
    boolean inHeader = position < header.size();
    int from = Math.toIntExact(inHeader ? position : position - (size - tail.size()));
    System.arraycopy((inHeader ? header : tail).array(), from, into, offset, length);
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public WritableFile create(Path file) {
    return this;
  }

  @Override
  public ReadableFile open(Path file) {
    return this;
  }

  @Override
  public void sync() {}

  @Override
  public void close() {}

  @Override
  public void delete(Path file) {}

  @Override
  public Mapping map(long position, int length) {
    return this;
  }

  @Override
  public ByteBuffer bytes() {
    return ByteBuffer.allocate(0);
  }

  @Override
  public LogFile createLog(Path file) {
    throw new UnsupportedOperationException();
  }

  @Override
  public FileStamp stamp(Path path) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Path realPath(Path path) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Path createTemporaryDirectory() {
    throw new UnsupportedOperationException();
  }

  @Override
  public void rename(Path from, Path to) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void syncDirectory(Path directory) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void syncFile(Path file) {
    throw new UnsupportedOperationException();
  }

  @Override
  public List<String> list(Path directory) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void createDirectory(Path directory) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean link(Path existing, Path link) {
    throw new UnsupportedOperationException();
  }

  @Override
  public LockFile lock(Path file) {
    throw new UnsupportedOperationException();
  }
}
