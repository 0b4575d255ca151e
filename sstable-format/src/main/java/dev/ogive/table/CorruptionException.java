package dev.ogive.table;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file is damaged or cut short. The message names the file, the part and its offset. */
public final class CorruptionException extends OgiveException {
  private static final long serialVersionUID = 1L;

  public CorruptionException(Path file, String part, long offset, String problem) {
    this(file, part, offset, problem, null);
  }

  public CorruptionException(
      Path file, String part, long offset, String problem, @Nullable Throwable cause) {
    super(
        file
            + " is corrupt: "
            + part
            + " at offset "
            + offset
            + ": "
            + problem
            + ". Restore it from a backup, or copy what is intact with `ogive salvage`.",
        cause);
  }
}
