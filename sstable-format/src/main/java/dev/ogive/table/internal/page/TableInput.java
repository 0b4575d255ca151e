package dev.ogive.table.internal.page;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.io.MappedFile;
import dev.ogive.table.internal.io.OpenFiles;
import dev.ogive.table.internal.io.ReadAdvice;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Copies the bytes of one table to the heap, out of a mapping or by positional reads. The file may
 * change or shrink at any time, so the caller checks every copy.
 */
public final class TableInput implements AutoCloseable {
  private final Path path;
  private final @Nullable MappedFile mapped;
  private final OpenFiles.@Nullable Handle handle;

  public TableInput(Path path, MappedFile mapped) {
    this.path = path;
    this.mapped = mapped;
    handle = null;
  }

  public TableInput(Path path, OpenFiles.Handle handle) {
    this.path = path;
    this.handle = handle;
    mapped = null;
  }

  public boolean isMapped() {
    return mapped != null;
  }

  /** Fills the first {@code length} bytes of an array. */
  public void read(long offset, byte[] into, int length) {
    try {
      if (mapped != null) {
        mapped.read(offset, into, 0, length);
      } else {
        Objects.requireNonNull(handle).read(offset, into, length);
      }
    } catch (EOFException e) {
      throw new CorruptionException(path, "data", offset, "the file was cut short", e);
    } catch (IOException e) {
      throw new OgiveException("Cannot read " + path + " at offset " + offset + ": " + e, e);
    }
  }

  /** Has the system bring just this range of a mapping into memory. */
  public void fetch(ReadAdvice advice, long offset, int length) {
    if (mapped != null) {
      advice.fetch(mapped.region(offset), MappedFile.positionOf(offset), length);
    }
  }

  void sample(ReadAdvice advice, long offset) {
    if (mapped != null) {
      advice.sample(mapped.region(offset), MappedFile.positionOf(offset));
    }
  }

  /** No thread may read during or after this call. */
  @Override
  public void close() {
    if (handle != null) {
      handle.close();
    }
    if (mapped != null) {
      mapped.close();
    }
  }
}
