package dev.ogive.table.internal.io;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a name stood for when it was looked up.
 *
 * @param identity equal for two names of one file, as an inode is; null if the system has none
 * @param modified changes when the file is written to
 */
public record FileStamp(@Nullable Object identity, long size, long modified) {
  /** Whether the other stamp, which is null for a missing file, is of the same file. */
  public boolean isSameFile(@Nullable FileStamp other) {
    return other != null && Objects.equals(identity, other.identity);
  }
}
