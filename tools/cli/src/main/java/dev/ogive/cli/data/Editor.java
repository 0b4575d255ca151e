package dev.ogive.cli.data;

import dev.ogive.ColumnFamily;
import dev.ogive.Store;
import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.internal.inspect.InspectedStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A store or a RocksDB directory, open for writing. A change is on disk once this is closed. */
public interface Editor extends AutoCloseable {
  static Editor open(Path path, boolean createIfMissing, RocksOpener rocksDb) throws IOException {
    PathKind kind = createIfMissing && PathKind.isVacant(path) ? PathKind.STORE : PathKind.of(path);
    return switch (kind) {
      case STORE ->
          new StoreEditor(path, Store.open(path, InspectedStore.presentOptions(path).build()));
      case ROCKSDB_DIRECTORY -> RocksEditor.open(rocksDb.locate(path));
      default ->
          throw new BadInputException(
              path + " is " + kind.title() + ", and tables never change. Name a directory");
    };
  }

  List<String> families();

  void put(String family, byte[] key, byte[] value);

  void delete(String family, byte[] key);

  void compact(String family);

  /** Takes an absolute path, at which there is nothing or an empty directory. */
  void checkpoint(Path target) throws IOException;

  @Override
  void close() throws IOException;

  /** An Ogive store. A put creates its column family. */
  record StoreEditor(Path path, Store store) implements Editor {
    @Override
    public List<String> families() {
      return store.familyNames();
    }

    private ColumnFamily existing(String family) {
      return store.family(FamilyNames.require(path, families(), family));
    }

    @Override
    public void put(String family, byte[] key, byte[] value) {
      store.family(family).put(key, value);
    }

    @Override
    public void delete(String family, byte[] key) {
      existing(family).delete(key);
    }

    @Override
    public void compact(String family) {
      existing(family).compact();
    }

    @Override
    public void checkpoint(Path target) {
      store.checkpoint(target);
    }

    @Override
    public void close() {
      store.close();
    }
  }
}
