package dev.ogive.integration.differential;

import static dev.ogive.integration.differential.RandomOptions.pick;

import dev.ogive.table.KeyRange;
import dev.ogive.table.KeyShape;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** The keys, values and ranges of one history. */
final class Entries {
  private final Random random;
  private final List<byte[]> keys;
  private final KeyShape missShape;
  private final int usualValueBytes;
  private final boolean ascends;
  private int last;

  Entries(Random random) {
    this.random = random;
    KeyShape shape = pick(random, List.of(KeyShape.values()));
    int draws = pick(random, List.of(20, 300, 2000, 2000, 12_000));
    boolean longKeys = shape == KeyShape.NESTED || shape == KeyShape.LONG_KEYS;
    keys = shape.sorted(longKeys ? Math.min(draws, 300) : draws, random.nextLong());
    missShape = pick(random, List.of(shape, KeyShape.WORDS, KeyShape.EDGE_BYTES));
    usualValueBytes = pick(random, List.of(4, 40, 200));
    ascends = random.nextInt(5) == 0;
  }

  /** Mostly one of the pool, of which a few are hot. */
  byte[] key() {
    int choice = random.nextInt(20);
    byte[] key = keys.get(choice < 2 ? random.nextInt(3) * keys.size() / 3 : place());
    return choice == 19 ? KeyShape.near(key, random) : key;
  }

  private int place() {
    return random.nextInt(keys.size());
  }

  byte[] keyToWrite() {
    return ascends ? keys.get(last++ % keys.size()) : key();
  }

  byte[] keyToRead() {
    return random.nextInt(4) == 0 ? missShape.next(random) : key();
  }

  /** Half of it compresses. A few are empty, and a few too large for a page. */
  byte[] value() {
    int length = random.nextInt(random.nextInt(1500) == 0 ? 70_000 : usualValueBytes);
    return Arrays.copyOf(KeyShape.bytes(random, (length + 1) / 2), length);
  }

  /** Two keys in order, mostly close together. They may be equal. */
  List<byte[]> span() {
    int first = place();
    int width = random.nextInt(random.nextInt(25) == 0 ? keys.size() : 12);
    byte[] from = keys.get(first);
    byte[] to = keys.get(Math.min(keys.size() - 1, first + width));
    to = random.nextBoolean() ? to : KeyShape.near(to, random);
    return Arrays.compareUnsigned(from, to) <= 0 ? List.of(from, to) : List.of(to, from);
  }

  KeyRange range() {
    byte[] key = key();
    KeyRange range =
        switch (random.nextInt(6)) {
          case 0 -> KeyRange.all();
          case 1 -> KeyRange.from(key);
          case 2 -> KeyRange.prefix(Arrays.copyOf(key, random.nextInt(key.length + 1)));
          case 3 -> KeyRange.between(key, key());
          default -> {
            List<byte[]> span = span();
            yield KeyRange.between(span.get(0), span.get(1));
          }
        };
    return random.nextBoolean() ? range : range.reversed();
  }
}
