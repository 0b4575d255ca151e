package dev.ogive.cli.data;

import dev.ogive.ColumnFamily;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.table.KeyRange;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An Ogive store, with its unflushed writes. */
final class StoreSource implements EntrySource {
  private final Path path;
  private final Store store;

  StoreSource(Path path) {
    this.path = path;
    store = Store.open(path, StoreOptions.builder().readOnly(true).build());
  }

  @Override
  public List<String> families() {
    return store.familyNames();
  }

  private ColumnFamily family(String name) {
    return store.family(FamilyNames.require(path, families(), name));
  }

  @Override
  public byte @Nullable [] get(String family, byte[] key) {
    return family(family).get(key);
  }

  @Override
  public void scan(String family, KeyRange range, Visitor visitor) {
    EntrySource.visitAll(family(family).scan(range), visitor);
  }

  @Override
  public void close() {
    store.close();
  }
}
