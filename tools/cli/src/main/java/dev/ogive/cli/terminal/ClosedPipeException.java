package dev.ogive.cli.terminal;

/** Whoever read standard output has stopped, as {@code head} does. */
public final class ClosedPipeException extends RuntimeException {
  private static final long serialVersionUID = 1L;
}
