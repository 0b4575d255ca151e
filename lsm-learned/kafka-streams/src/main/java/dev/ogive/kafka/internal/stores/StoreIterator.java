package dev.ogive.kafka.internal.stores;

import static java.util.Objects.requireNonNull;

import dev.ogive.kafka.internal.state.EntryWalk;
import dev.ogive.kafka.internal.state.TaskState;
import dev.ogive.table.OgiveException;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.WindowStoreIterator;
import org.jspecify.annotations.Nullable;

/** Hands entries to Kafka. Once it or its store is closed, it throws what Kafka's iterators do. */
class StoreIterator<K> implements KeyValueIterator<K, byte[]> {
  private final TaskState state;
  private final EntryWalk entries;
  private final Function<byte[], K> keyDecoder;
  private @Nullable KeyValue<K, byte[]> next;
  private volatile boolean closed;

  StoreIterator(TaskState state, EntryWalk entries, Function<byte[], K> keyDecoder) {
    this.state = state;
    this.entries = entries;
    this.keyDecoder = keyDecoder;
  }

  @Override
  public boolean hasNext() {
    checkOpen();
    try {
      if (next == null && entries.next()) {
        next = KeyValue.pair(keyDecoder.apply(entries.key()), entries.value());
      }
      return next != null;
    } catch (OgiveException e) {
      throw state.failure("read", e);
    } catch (IllegalStateException e) {
      checkOpen();
      throw e;
    }
  }

  private void checkOpen() {
    state.checkOpen();
    if (closed) {
      throw new InvalidStateStoreException("The iterator is closed");
    }
  }

  @Override
  public KeyValue<K, byte[]> next() {
    KeyValue<K, byte[]> entry = peek();
    next = null;
    return entry;
  }

  @Override
  public K peekNextKey() {
    return peek().key;
  }

  private KeyValue<K, byte[]> peek() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return requireNonNull(next);
  }

  @Override
  public void close() {
    closed = true;
    entries.close();
  }

  /** The windows of one key, by their start. */
  static final class OfWindowStarts extends StoreIterator<Long>
      implements WindowStoreIterator<byte[]> {
    OfWindowStarts(TaskState state, EntryWalk entries) {
      super(state, entries, TimedKeys.WINDOW::time);
    }
  }
}
