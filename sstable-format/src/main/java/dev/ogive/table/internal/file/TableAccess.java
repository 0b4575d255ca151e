package dev.ogive.table.internal.file;

import dev.ogive.table.ReadMode;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.MappedFile;
import dev.ogive.table.internal.io.OpenFiles;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.page.PageCache;
import dev.ogive.table.internal.page.TableInput;
import java.io.IOException;
import java.nio.file.Path;

/**
 * How tables reach their bytes.
 *
 * @param mayBeDeleted whether another process may delete a table while it is open
 */
public record TableAccess(Disk disk, ReadMode mode, PageCache cache, boolean mayBeDeleted) {
  public TableAccess(Disk disk, ReadMode mode, PageCache cache) {
    this(disk, mode, cache, false);
  }

  /** A file that cannot be mapped is read by position instead. */
  TableInput input(Path path, ReadableFile file, long fileBytes) throws IOException {
    MappedFile mapped = mode == ReadMode.POSITIONAL ? null : MappedFile.tryMap(file, fileBytes);
    if (mapped != null) {
      return new TableInput(path, mapped);
    }
    return new TableInput(
        path, mayBeDeleted ? OpenFiles.hold(disk, path) : cache.openFiles().handle(disk, path));
  }
}
