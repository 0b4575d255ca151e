package dev.ogive.integration.differential;

import dev.ogive.ReadView;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** One family at one moment, in the store, in a map and in RocksDB. Every read asks all three. */
record View(
    ReadView store,
    NavigableMap<byte[], byte[]> map,
    RocksDB rocks,
    ColumnFamilyHandle handle,
    ReadOptions options) {

  void get(byte[] key) throws RocksDBException {
    agree("get", key, store.get(key), map.get(key), rocks.get(handle, options, key));
  }

  void getInto(byte[] key, ByteBuffer buffer) throws RocksDBException {
    int length = store.get(key, buffer);
    byte[] found = length == ReadView.ABSENT ? null : new byte[length];
    if (length > buffer.remaining() && map.containsKey(key)) {
      found = Arrays.copyOf(map.get(key), length);
    } else if (found != null) {
      buffer.get(buffer.position(), found);
    }
    agree("get into a buffer", key, found, map.get(key), rocks.get(handle, options, key));
  }

  void multiGet(List<byte[]> keys) throws RocksDBException {
    List<byte[]> values = store.multiGet(keys);
    for (int i = 0; i < keys.size(); i++) {
      byte[] key = keys.get(i);
      agree("multiGet", key, values.get(i), map.get(key), rocks.get(handle, options, key));
    }
  }

  View with(ReadView otherStore) {
    return new View(otherStore, map, rocks, handle, options);
  }

  static void agree(String read, byte[] key, byte[] ofStore, byte[] ofMap, byte[] ofRocks) {
    if (!Arrays.equals(ofStore, ofMap) || !Arrays.equals(ofMap, ofRocks)) {
      throw new AssertionError(
          "%s at %s: the store has %s, TreeMap %s and RocksDB %s"
              .formatted(read, hex(key), hex(ofStore), hex(ofMap), hex(ofRocks)));
    }
  }

  private static String hex(byte[] bytes) {
    return bytes == null
        ? "nothing"
        : HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 40)) + "/" + bytes.length;
  }
}
