package dev.ogive.table.internal.file;

import dev.ogive.table.ReadMode;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.MappedFile;
import dev.ogive.table.internal.io.MappingBudget;
import dev.ogive.table.internal.io.OpenFiles;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.page.PageCache;
import dev.ogive.table.internal.page.TableInput;
import java.io.IOException;
import java.nio.file.Path;

/** How tables reach their bytes. */
public record TableAccess(Disk disk, ReadMode mode, PageCache cache, Deletion deletion) {
  /** Whether a table's file is deleted while the table is open. */
  public enum Deletion {
    NEVER,
    /** Another process may be writing to the store. */
    POSSIBLE,
    /** The file is temporary. */
    CERTAIN
  }

  public TableAccess(Disk disk, ReadMode mode, PageCache cache) {
    this(disk, mode, cache, Deletion.NEVER);
  }

  /** A file that cannot be mapped is read by position instead. */
  TableInput input(Path path, ReadableFile file, long fileBytes) throws IOException {
    MappedFile mapped = mode == ReadMode.POSITIONAL ? null : MappedFile.tryMap(file, fileBytes);
    if (mapped != null) {
      return new TableInput(path, mapped);
    }
    return new TableInput(
        path,
        holdsDescriptor() ? OpenFiles.hold(disk, path) : cache.openFiles().handle(disk, path));
  }

  /** A descriptor outlasts a deletion, but a process that is out of mappings has too few. */
  private boolean holdsDescriptor() {
    return switch (deletion) {
      case NEVER -> false;
      case POSSIBLE -> mode == ReadMode.POSITIONAL || !MappingBudget.isSpent();
      case CERTAIN -> true;
    };
  }
}
