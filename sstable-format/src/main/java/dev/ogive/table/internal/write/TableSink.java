package dev.ogive.table.internal.write;

import dev.ogive.table.Compression;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.file.Section;
import dev.ogive.table.internal.file.TableLayout;
import dev.ogive.table.internal.io.WritableFile;
import dev.ogive.table.internal.page.Block;
import dev.ogive.table.internal.page.LargeValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Writes the parts of a {@link TableLayout} in order, through a buffer. */
final class TableSink {
  /**
   * Where the file system has large folios, Linux caches an aligned write of this size in one huge
   * page, which saves later gets most of a page-table walk.
   */
  private static final int CHUNK_BYTES = 2 << 20;

  private final WritableFile file;
  private final Compression compression;
  private final List<Section> sections = new ArrayList<>();
  private ByteSink buffer = new ByteSink();
  private long flushedBytes;

  TableSink(WritableFile file, Compression compression) {
    this.file = file;
    this.compression = compression;
    TableLayout.writeHeader(buffer);
  }

  long offset() {
    return flushedBytes + buffer.size();
  }

  /** Returns the length of the block. */
  int writePage(ByteSink page) throws IOException {
    int length = page.size() - Block.PAYLOAD;
    int stored = Block.write(buffer, offset(), page.array(), Block.PAYLOAD, length, compression);
    flushWholeChunks();
    return stored;
  }

  LargeValue writeLargeValue(byte[] value) throws IOException {
    long offset = offset();
    int stored = Block.write(buffer, offset, value, 0, value.length, compression);
    int checksum = Bytes.getInt(buffer.array(), buffer.size() - stored);
    flushWholeChunks();
    return new LargeValue(offset, stored, value.length, checksum);
  }

  void writeSection(int type, boolean required, byte[] bytes) throws IOException {
    int checksum = Bytes.checksum(bytes, 0, bytes.length);
    sections.add(new Section(type, required, offset(), bytes.length, checksum));
    for (int done = 0; done < bytes.length; done += CHUNK_BYTES) {
      buffer.put(bytes, done, Math.min(CHUNK_BYTES, bytes.length - done));
      flushWholeChunks();
    }
  }

  /** Ends the file and makes it durable. Returns the checksum in its footer. */
  int finish() throws IOException {
    byte[] end = TableLayout.directoryAndFooter(sections.get(0).offset(), sections);
    buffer.put(end, 0, end.length);
    file.append(buffer.array(), 0, buffer.size());
    file.sync();
    return TableLayout.checksumIn(end);
  }

  private void flushWholeChunks() throws IOException {
    int whole = buffer.size() & -CHUNK_BYTES;
    if (whole == 0) {
      return;
    }
    byte[] bytes = buffer.array();
    int rest = buffer.size() - whole;
    file.append(bytes, 0, whole);
    flushedBytes += whole;
    if (bytes.length > 2 * CHUNK_BYTES) {
      buffer = new ByteSink(); // Let go of the room that one huge value took.
    }
    buffer.truncate(0);
    buffer.put(bytes, whole, rest);
  }
}
