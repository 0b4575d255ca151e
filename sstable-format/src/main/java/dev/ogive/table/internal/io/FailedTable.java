package dev.ogive.table.internal.io;

import dev.ogive.table.OgiveException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Says which table an {@link OgiveException} came from, so that a store can set that table aside.
 * It travels as a suppressed exception, which keeps it out of the public API.
 */
public final class FailedTable extends Exception {
  private static final long serialVersionUID = 1L;

  private final transient Path path;

  private FailedTable(Path path) {
    super(path.toString(), null, false, false);
    this.path = path;
  }

  /** Returns the exception, which names the table if it is an {@link OgiveException}. */
  public static RuntimeException mark(RuntimeException thrown, Path table) {
    if (thrown instanceof OgiveException && pathOf(thrown) == null) {
      thrown.addSuppressed(new FailedTable(table));
    }
    return thrown;
  }

  /** The table that was damaged or unreadable, or null if something else failed. */
  public static @Nullable Path pathOf(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      for (Throwable suppressed : cause.getSuppressed()) {
        if (suppressed instanceof FailedTable table) {
          return table.path;
        }
      }
    }
    return null;
  }
}
