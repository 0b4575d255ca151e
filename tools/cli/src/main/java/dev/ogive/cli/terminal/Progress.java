package dev.ogive.cli.terminal;

/** How far a long task has come. */
public interface Progress extends AutoCloseable {
  void stepTo(long done);

  @Override
  default void close() {}
}
