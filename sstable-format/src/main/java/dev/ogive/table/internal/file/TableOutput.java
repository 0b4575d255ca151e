package dev.ogive.table.internal.file;

import dev.ogive.table.Compression;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.io.WritableFile;
import dev.ogive.table.internal.page.Block;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Writes the parts of a {@link TableLayout} in order, through a buffer. */
final class TableOutput {
  private static final int BUFFER_BYTES = 256 << 10;

  private final WritableFile file;
  private final Compression compression;
  private final List<Section> sections = new ArrayList<>();
  private ByteSink buffer = new ByteSink();
  private long flushedBytes;

  TableOutput(WritableFile file, Compression compression) {
    this.file = file;
    this.compression = compression;
    TableLayout.writeHeader(buffer);
  }

  long offset() {
    return flushedBytes + buffer.size();
  }

  /** Returns the length of the block. */
  int writeBlock(byte[] payload, int length) throws IOException {
    int stored = Block.write(buffer, offset(), payload, length, compression);
    if (buffer.size() >= BUFFER_BYTES) {
      flush();
    }
    return stored;
  }

  void writeSection(int type, boolean required, byte[] bytes) throws IOException {
    int checksum = TableLayout.checksum(bytes, bytes.length);
    sections.add(new Section(type, required, offset(), bytes.length, checksum));
    write(bytes);
  }

  /** Ends the file and makes it durable. */
  void finish() throws IOException {
    write(TableLayout.directoryAndFooter(sections.get(0).offset(), sections));
    flush();
    file.sync();
  }

  private void write(byte[] bytes) throws IOException {
    if (bytes.length < BUFFER_BYTES) {
      buffer.put(bytes, 0, bytes.length);
    } else {
      flush();
      file.append(bytes, 0, bytes.length);
      flushedBytes += bytes.length;
    }
  }

  private void flush() throws IOException {
    file.append(buffer.array(), 0, buffer.size());
    flushedBytes += buffer.size();
    if (buffer.size() > 4 * BUFFER_BYTES) {
      buffer = new ByteSink(); // Let go of the room that one huge value took.
    }
    buffer.truncate(0);
  }
}
