package dev.ogive.table.internal.file;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import dev.ogive.table.internal.io.FailedTable;
import java.nio.file.Path;

/** Turns what a parser threw into the error that users see, which names the file and the part. */
final class TableErrors {
  private TableErrors() {}

  /**
   * Hot paths leave range checks to the JVM, so bytes that are wrong under a right checksum arrive
   * as its exceptions.
   */
  static RuntimeException explain(RuntimeException thrown, Path path, String part, long offset) {
    RuntimeException error = thrown;
    if (thrown instanceof UnknownFeatureException) {
      error = new UnsupportedFormatException(path, String.valueOf(thrown.getMessage()));
    } else if (thrown instanceof MalformedException) {
      error = new CorruptionException(path, part, offset, String.valueOf(thrown.getMessage()));
    } else if (thrown instanceof IndexOutOfBoundsException
        || thrown instanceof IllegalArgumentException
        || thrown instanceof ArithmeticException) {
      error = new CorruptionException(path, part, offset, "a field is out of range", thrown);
    }
    return FailedTable.mark(error, path);
  }
}
