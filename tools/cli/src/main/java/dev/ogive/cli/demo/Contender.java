package dev.ogive.cli.demo;

import org.jspecify.annotations.Nullable;

/** An engine in the demo. */
interface Contender extends AutoCloseable {
  void put(byte[] key, byte[] value);

  byte @Nullable [] get(byte[] key);

  void flush();

  /** Leaves one sorted run of tables. */
  void compact();

  long indexBytes();

  long filterBytes();

  /** The share of these absent keys that get past the filters. */
  double falsePositiveRate(byte[][] absent);

  @Override
  void close();
}
