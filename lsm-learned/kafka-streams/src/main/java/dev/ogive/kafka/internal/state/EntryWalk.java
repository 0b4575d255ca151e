package dev.ogive.kafka.internal.state;

/** A walk over stored entries. It starts before the first, and its arrays are the caller's own. */
public interface EntryWalk extends AutoCloseable {
  boolean next();

  byte[] key();

  byte[] value();

  @Override
  void close();
}
