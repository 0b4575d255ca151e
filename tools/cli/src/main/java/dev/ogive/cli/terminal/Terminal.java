package dev.ogive.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.cli.text.Escapes;
import dev.ogive.table.OgiveException;
import java.io.BufferedOutputStream;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** A command's standard streams: results go to one, and everything else to the other. */
public final class Terminal {
  private final InputStream in;
  private final OutputStream out;
  private final PrintStream err;
  private final boolean outIsScreen;
  private final boolean errIsScreen;

  public Terminal(
      InputStream in,
      OutputStream out,
      OutputStream err,
      boolean outIsScreen,
      boolean errIsScreen) {
    this.in = in;
    this.out = new BufferedOutputStream(out, 64 << 10);
    this.err = new PrintStream(err, true, UTF_8);
    this.outIsScreen = outIsScreen;
    this.errIsScreen = errIsScreen;
  }

  /** Bypasses {@code System.out}, which hides a failed write. */
  public static Terminal ofProcess() {
    return new Terminal(
        System.in, new FileOutputStream(FileDescriptor.out), System.err, isScreen(1), isScreen(2));
  }

  /**
   * Java can only tell whether input and output are both a terminal. So the launcher's property and
   * Linux's /proc are asked first.
   */
  private static boolean isScreen(int descriptor) {
    String fromLauncher = System.getProperty("ogive.screens");
    if (fromLauncher != null) {
      return fromLauncher.contains(Integer.toString(descriptor));
    }
    try {
      String target = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return target.matches("/dev/(pts/|tty|console).*");
    } catch (IOException | UnsupportedOperationException e) {
      return hasConsole();
    }
  }

  @SuppressWarnings("SystemConsoleNull") // From Java 22, isTerminal is asked too.
  private static boolean hasConsole() {
    Console console = System.console();
    try {
      return console != null && (boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }

  public InputStream in() {
    return in;
  }

  public boolean outIsScreen() {
    return outIsScreen;
  }

  /** Writes bytes as they are. */
  public void write(byte[] bytes) {
    try {
      out.write(bytes);
    } catch (IOException e) {
      throw writeFailure(e);
    }
  }

  /** Writes a result. Control characters, as in a file's name, are escaped. */
  public void println(String text) {
    write((Escapes.message(text) + "\n").getBytes(UTF_8));
  }

  /** Writes to standard error. */
  public void note(String text) {
    err.print(Escapes.message(text) + "\n");
    err.flush();
  }

  public void flush() {
    try {
      out.flush();
    } catch (IOException e) {
      throw writeFailure(e);
    }
  }

  private static RuntimeException writeFailure(IOException cause) {
    return String.valueOf(cause.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")
        ? new ClosedPipeException()
        : new OgiveException("Cannot write to standard output: " + cause.getMessage(), cause);
  }

  /** Starts a bar, if standard error is a screen. A negative total is unknown. */
  public Progress progress(String task, long total) {
    return errIsScreen ? new ScreenProgress(err, task, total) : done -> {};
  }
}
