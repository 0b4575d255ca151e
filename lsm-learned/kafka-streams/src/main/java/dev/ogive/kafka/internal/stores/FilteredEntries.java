package dev.ogive.kafka.internal.stores;

import dev.ogive.kafka.internal.state.EntryWalk;
import java.util.Deque;
import java.util.function.Predicate;

/** The entries of several scans, one scan after another, whose keys pass a test. */
final class FilteredEntries implements EntryWalk {
  private final Deque<EntryWalk> parts;
  private final Predicate<byte[]> test;
  private byte[] key = {};

  FilteredEntries(Deque<EntryWalk> parts, Predicate<byte[]> test) {
    this.parts = parts;
    this.test = test;
  }

  @Override
  public boolean next() {
    while (!parts.isEmpty()) {
      EntryWalk part = parts.getFirst();
      while (part.next()) {
        key = part.key();
        if (test.test(key)) {
          return true;
        }
      }
      parts.removeFirst().close();
    }
    return false;
  }

  @Override
  public byte[] key() {
    return key;
  }

  @Override
  public byte[] value() {
    return parts.getFirst().value();
  }

  @Override
  public void close() {
    parts.forEach(EntryWalk::close);
  }
}
