package dev.ogive.benchmarks.engine;

import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.TableOptions;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A store with default options, through its public API. */
final class OgiveEngine implements Engine {
  private final Store store;

  OgiveEngine(Path directory, TableOptions.Builder table) {
    store = Store.open(directory, StoreOptions.builder().table(table.build()).build());
  }

  @Override
  public void put(byte[] key, byte[] value) {
    store.put(key, value);
  }

  @Override
  public void compact() {
    store.compact();
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return store.get(key);
  }

  @Override
  public void scan(byte[] from, int count, Consumer<byte[]> sink) {
    try (Cursor cursor = store.scan(KeyRange.from(from))) {
      for (int i = 0; i < count && cursor.next(); i++) {
        sink.accept(cursor.key());
        sink.accept(cursor.value());
      }
    }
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
  public void close() {
    store.close();
  }
}
