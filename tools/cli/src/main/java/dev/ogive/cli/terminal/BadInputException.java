package dev.ogive.cli.terminal;

/** A mistake in the arguments or in an input file. The message says how to put it right. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(long line, String problem) {
    super("line " + line + ": " + problem);
  }
}
