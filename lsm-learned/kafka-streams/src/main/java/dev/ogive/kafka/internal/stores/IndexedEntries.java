package dev.ogive.kafka.internal.stores;

import dev.ogive.kafka.internal.state.EntryWalk;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Walks a time index and looks up each key's present value. Keys that have none are skipped. */
final class IndexedEntries implements EntryWalk {
  private final EntryWalk index;
  private final TimedKeys keys;
  private final Function<byte[], byte @Nullable []> lookUp;
  private byte[] key = {};
  private byte[] value = {};

  IndexedEntries(EntryWalk index, TimedKeys keys, Function<byte[], byte @Nullable []> lookUp) {
    this.index = index;
    this.keys = keys;
    this.lookUp = lookUp;
  }

  @Override
  public boolean next() {
    while (index.next()) {
      key = keys.fromIndexed(index.key());
      byte[] found = lookUp.apply(key);
      if (found != null) {
        value = found;
        return true;
      }
    }
    return false;
  }

  @Override
  public byte[] key() {
    return key;
  }

  @Override
  public byte[] value() {
    return value;
  }

  @Override
  public void close() {
    index.close();
  }
}
