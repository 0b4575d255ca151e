package dev.ogive.rocksdb.internal.live;

import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.RocksDB;

/**
 * Makes the column family handles that the application gets. The plugin's thread polls a family
 * through its handle, so the application must not be able to free that handle at any moment. It
 * gets a copy, whose {@code close} only marks it as closed, and the plugin frees the original once
 * it sees the mark.
 *
 * <p>RocksJava frees a handle only while the database object that made it is open. A copy therefore
 * names, as its maker, an object that counts as closed from the start.
 */
final class HandleCopies {
  private final RocksDB maker;

  HandleCopies(RocksDB db) {
    maker = new ClosedTwin(db);
  }

  /** Returns null if this RocksJava has no constructor to make the copy with. */
  @Nullable ColumnFamilyHandle copyOf(ColumnFamilyHandle original) {
    try {
      Constructor<ColumnFamilyHandle> constructor =
          ColumnFamilyHandle.class.getDeclaredConstructor(RocksDB.class, long.class);
      constructor.setAccessible(true);
      return constructor.newInstance(maker, original.getNativeHandle());
    } catch (ReflectiveOperationException | InaccessibleObjectException | SecurityException e) {
      return null;
    }
  }

  /** It has the database's address, so that a copy equals its original. */
  private static final class ClosedTwin extends RocksDB {
    ClosedTwin(RocksDB db) {
      super(db.getNativeHandle());
      disOwnNativeHandle();
      storeDefaultColumnFamilyHandle(db.getDefaultColumnFamily());
    }
  }
}
