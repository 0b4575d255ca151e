package dev.ogive.cli.terminal;

/** What a command's end tells a script. docs/cli.md lists these. */
public final class ExitCode {
  public static final int OK = 0;
  public static final int NOT_FOUND = 1;
  public static final int BAD_INPUT = 2;
  public static final int DAMAGED = 3;
  public static final int FAILED = 4;
  public static final int BUG = 70;

  /** What a shell reports for a program that SIGPIPE ended. */
  public static final int CLOSED_PIPE = 141;

  private ExitCode() {}
}
