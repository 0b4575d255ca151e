package dev.ogive.cli.demo;

import dev.ogive.Store;
import dev.ogive.cli.text.Units;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A store with default options. */
record OgiveContender(Store store) implements Contender {
  @Override
  public void put(byte[] key, byte[] value) {
    store.put(key, value);
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return store.get(key);
  }

  @Override
  public void flush() {
    store.flush();
  }

  @Override
  public void compact() {
    store.compact();
  }

  @Override
  public long indexBytes() {
    return store.stats().indexBytes();
  }

  @Override
  public long filterBytes() {
    return store.stats().filterBytes();
  }

  @Override
  public double falsePositiveRate(byte[][] absent) {
    long before = store.stats().filterFalsePositives();
    Arrays.stream(absent).forEach(store::get);
    return Units.ratio(store.stats().filterFalsePositives() - before, absent.length);
  }

  @Override
  public void close() {
    store.close();
  }
}
