package dev.ogive.cli.terminal;

import static java.util.Objects.requireNonNull;

import dev.ogive.rocksdb.internal.directory.LogElsewhereException;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;
import org.rocksdb.Status;

/** Turns whatever ended a command into one message and an exit code. */
public final class Failures {
  private Failures() {}

  public static int report(Terminal terminal, Throwable failure) {
    if (failure instanceof ClosedPipeException) {
      return ExitCode.CLOSED_PIPE;
    }
    if (failure instanceof BadInputException
        || failure instanceof ForeignFileException
        || failure instanceof LogElsewhereException
        || failure instanceof IllegalArgumentException) {
      return say(terminal, failure.getMessage(), ExitCode.BAD_INPUT);
    }
    if (failure instanceof OgiveException e) {
      return say(terminal, e.getMessage(), isDamage(e) ? ExitCode.DAMAGED : ExitCode.FAILED);
    }
    if (failure instanceof UncheckedIOException e) {
      return report(terminal, requireNonNull(e.getCause()));
    }
    if (failure instanceof IOException e) {
      String file = e instanceof FileSystemException named ? named.getFile() + ": " : "";
      return say(terminal, file + reason(e), ExitCode.FAILED);
    }
    if (failure instanceof OutOfMemoryError) {
      return say(
          terminal,
          "Out of memory. Give Java more, as in JAVA_OPTS=-Xmx2g; a large value needs several times its size",
          ExitCode.FAILED);
    }
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return say(
        terminal, "This is a bug in Ogive:\n" + trace.toString().replace("\t", "  "), ExitCode.BUG);
  }

  public static boolean isDamage(OgiveException failure) {
    return failure instanceof CorruptionException
        || failure.getCause() instanceof CorruptionException
        || (failure.getCause() instanceof RocksDBException e && isDamage(e));
  }

  /** RocksDB calls a missing table corruption, but a missing blob file an I/O error. */
  private static boolean isDamage(RocksDBException failure) {
    return (failure.getStatus() != null && failure.getStatus().getCode() == Status.Code.Corruption)
        || String.valueOf(failure.getMessage()).matches("(?s).*\\.blob: No such file.*");
  }

  /** Says in words what Java says only with the exception's type. */
  public static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    String reason = failure instanceof FileSystemException e ? e.getReason() : failure.getMessage();
    return reason == null ? failure.toString() : reason;
  }

  private static int say(Terminal terminal, @Nullable String message, int exitCode) {
    terminal.note("ogive: " + message);
    return exitCode;
  }
}
