package dev.ogive.cli.sort;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import net.openhft.chronicle.bytes.BytesStore;
import net.openhft.chronicle.bytes.MappedBytes;
import net.openhft.chronicle.bytes.RandomDataInput;

/**
 * Sorted runs outside the heap: the recent ones in a native buffer, and older ones in mapped spill
 * files. Only this class uses Chronicle, so that a small load never starts it.
 */
final class OffHeapRuns implements AutoCloseable {
  private static final int FILES_PER_MERGE = 32;

  private final Path directory;
  private final BytesStore<?, ?> buffer;
  private final List<Long> runEnds = new ArrayList<>();
  private final List<SpillFile> files = new ArrayList<>();
  private int filesWritten;

  /** {@code merges} counts how often the file's entries were merged with other files'. */
  private record SpillFile(Path path, MappedBytes bytes, long length, int merges) {}

  OffHeapRuns(Path directory, long bufferBytes) {
    this.directory = directory;
    buffer = BytesStore.lazyNativeBytesStoreWithFixedCapacity(bufferBytes);
  }

  void add(HeapChunk chunk) throws IOException {
    long at = runEnds.isEmpty() ? 0 : runEnds.get(runEnds.size() - 1);
    if (at + chunk.sizeBytes() > buffer.capacity()) {
      List<SortedEntries> runs = bufferedRuns();
      runs.add(chunk.sorted());
      files.add(spill(runs, 0));
      runEnds.clear();
      mergeFiles();
      return;
    }
    for (SortedEntries entries = chunk.sorted(); entries.next(); ) {
      byte[] record = record(entries);
      buffer.write(at, record, 0, record.length);
      at += record.length;
    }
    runEnds.add(at);
  }

  /** Keeps the number of open files logarithmic in the size of the input. */
  private void mergeFiles() throws IOException {
    while (files.size() >= FILES_PER_MERGE) {
      List<SpillFile> newest = files.subList(files.size() - FILES_PER_MERGE, files.size());
      int merges = newest.get(0).merges();
      if (merges != newest.get(FILES_PER_MERGE - 1).merges()) {
        return;
      }
      SpillFile merged = spill(runsOf(newest), merges + 1);
      for (SpillFile file : newest) {
        file.bytes().close();
        Files.delete(file.path());
      }
      newest.clear();
      files.add(merged);
    }
  }

  /** Writes with plain calls: through a mapping, a full disk would crash the JVM. */
  private SpillFile spill(List<SortedEntries> runs, int merges) throws IOException {
    Path path = directory.resolve(filesWritten++ + ".spill");
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path), 256 << 10)) {
      for (SortedEntries entries = new MergedRuns(runs); entries.next(); ) {
        out.write(record(entries));
      }
    }
    long length = Files.size(path);
    return new SpillFile(
        path, MappedBytes.singleMappedBytes(path.toFile(), length, true), length, merges);
  }

  private static byte[] record(SortedEntries entries) {
    byte[] key = entries.key();
    byte[] value = entries.value();
    return ByteBuffer.allocate(HeapChunk.HEADER_BYTES + key.length + value.length)
        .order(ByteOrder.nativeOrder())
        .putInt(key.length)
        .putInt(value.length)
        .put(key)
        .put(value)
        .array();
  }

  /** Every run, oldest first. */
  List<SortedEntries> runs() {
    List<SortedEntries> runs = runsOf(files);
    runs.addAll(bufferedRuns());
    return runs;
  }

  private static List<SortedEntries> runsOf(List<SpillFile> files) {
    List<SortedEntries> runs = new ArrayList<>();
    files.forEach(file -> runs.add(new StoredRun(file.bytes().bytesStore(), 0, file.length())));
    return runs;
  }

  private List<SortedEntries> bufferedRuns() {
    List<SortedEntries> runs = new ArrayList<>();
    for (int i = 0; i < runEnds.size(); i++) {
      runs.add(new StoredRun(buffer, i == 0 ? 0 : runEnds.get(i - 1), runEnds.get(i)));
    }
    return runs;
  }

  @Override
  public void close() {
    files.forEach(file -> file.bytes().close());
    buffer.releaseLast();
  }

  private static final class StoredRun implements SortedEntries {
    private final RandomDataInput bytes;
    private final long end;
    private long nextRecord;
    private int keyLength;
    private int valueLength;

    StoredRun(RandomDataInput bytes, long start, long end) {
      this.bytes = bytes;
      this.end = end;
      nextRecord = start;
    }

    @Override
    public boolean next() {
      if (nextRecord == end) {
        return false;
      }
      keyLength = bytes.readInt(nextRecord);
      valueLength = bytes.readInt(nextRecord + Integer.BYTES);
      nextRecord += HeapChunk.HEADER_BYTES + keyLength + valueLength;
      return true;
    }

    @Override
    public byte[] key() {
      return read(nextRecord - valueLength - keyLength, keyLength);
    }

    @Override
    public byte[] value() {
      return read(nextRecord - valueLength, valueLength);
    }

    private byte[] read(long offset, int length) {
      byte[] copy = new byte[length];
      if (length > 0 && bytes.read(offset, copy, 0, length) != length) {
        throw new IllegalStateException("A sorted run ends inside an entry");
      }
      return copy;
    }
  }
}
