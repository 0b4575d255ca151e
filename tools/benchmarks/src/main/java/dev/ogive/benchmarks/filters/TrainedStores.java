package dev.ogive.benchmarks.filters;

import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.benchmarks.Scratch;
import dev.ogive.benchmarks.data.Values;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.TableOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A store that has taken a case's keys and seen its misses, and compacted copies of it. */
final class TrainedStores implements AutoCloseable {
  static final int VALUE_BYTES = 100;

  private final Scratch scratch = new Scratch();
  private final Store original = Store.open(scratch.path().resolve("original"));

  TrainedStores(FilterCase data) throws IOException {
    data.set().keys().forEach(key -> original.put(key, Values.of(key, VALUE_BYTES)));
    rate(original, data.seen());
  }

  /** Copies the store to an empty directory, and compacts it there with these options. */
  Store compactedCopy(Path directory, FilterOptions.Builder filter) {
    original.checkpoint(directory);
    TableOptions table = TableOptions.builder().filter(filter.build()).build();
    Store copy = Store.open(directory, StoreOptions.builder().table(table).build());
    copy.compact();
    return copy;
  }

  /** Gets absent keys, and returns the share that passed a filter. */
  static double rate(Store store, List<byte[]> misses) {
    long before = store.stats().filterFalsePositives();
    for (byte[] key : misses) {
      if (store.get(key) != null) {
        throw new IllegalStateException("Ogive found an absent key");
      }
    }
    return (double) (store.stats().filterFalsePositives() - before) / misses.size();
  }

  @Override
  public void close() throws IOException {
    original.close();
    scratch.close();
  }
}
