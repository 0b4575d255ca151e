package dev.ogive.cli.sort;

import dev.ogive.table.OgiveException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorts any number of entries in bounded memory. For a repeated key the last entry wins. */
public final class ExternalSort implements AutoCloseable {
  private static final long MAX_CHUNK_BYTES = 32 << 20;
  private static final long MAX_BUFFER_BYTES = 512 << 20;

  private final Path spillDirectory;
  private final long bufferBytes;
  private final HeapChunk chunk;
  private @Nullable OffHeapRuns older;

  /** Uses up to an eighth of the heap, and then a native buffer of half the heap's size. */
  public ExternalSort(Path spillDirectory) {
    this(
        spillDirectory,
        Integer.highestOneBit(
            (int) Math.min(MAX_CHUNK_BYTES, Runtime.getRuntime().maxMemory() / 8)),
        Math.min(MAX_BUFFER_BYTES, Runtime.getRuntime().maxMemory() / 2));
  }

  ExternalSort(Path spillDirectory, int chunkBytes, long bufferBytes) {
    this.spillDirectory = spillDirectory;
    this.bufferBytes = bufferBytes;
    chunk = new HeapChunk(chunkBytes);
  }

  public void add(byte[] key, byte[] value) {
    if (!chunk.hasRoomFor(key, value)) {
      if (older == null) {
        older = new OffHeapRuns(spillDirectory, bufferBytes);
      }
      try {
        older.add(chunk);
      } catch (IOException e) {
        throw new OgiveException("Cannot sort in " + spillDirectory + ": " + e.getMessage(), e);
      }
      chunk.clear();
    }
    chunk.add(key, value);
  }

  /** The result is valid until this is closed. */
  public SortedEntries finish() {
    if (older == null) {
      return chunk.sorted();
    }
    List<SortedEntries> runs = older.runs();
    runs.add(chunk.sorted());
    return new MergedRuns(runs);
  }

  /** Frees the memory. Spill files are left for whoever owns their directory. */
  @Override
  public void close() {
    if (older != null) {
      older.close();
      older = null;
    }
  }
}
