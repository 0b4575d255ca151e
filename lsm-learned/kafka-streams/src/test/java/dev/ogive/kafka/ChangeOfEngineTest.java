package dev.ogive.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** Goes back and forth between the engines with a store that has no changelog. */
class ChangeOfEngineTest {
  @TempDir Path directory;

  /** Writes to the store where Kafka keeps it, and returns the value that it replaced. */
  private String runOnRocksDb(String value) throws IOException, RocksDBException {
    Path path = Files.createDirectories(directory.resolve("rocksdb/s"));
    try (RocksDB db = RocksDB.open(path.toString())) {
      byte[] before = db.get(Task.bytes("k"));
      db.put(Task.bytes("k"), Task.bytes(value));
      return before == null ? null : new String(before, UTF_8);
    }
  }

  /** Writes to the store, and returns what it held before. */
  private List<String> runOnOgive(String value) {
    try (Task task = new Task(directory, Guarantee.AT_LEAST_ONCE)) {
      KeyValueStore<Bytes, byte[]> store = task.openKeyValues();
      List<String> before = Task.texts(store.all());
      store.put(Task.key("k"), Task.bytes(value));
      store.commit(Map.of());
      return before;
    }
  }

  private void move(String from, String to) throws IOException {
    Files.move(directory.resolve(from), directory.resolve(to));
  }

  @Test
  void everyCopyIsKeptAndCanBeMovedBack() throws Exception {
    for (int round = 1; round <= 3; round++) {
      assertThat(runOnRocksDb("rocksdb " + round)).isNull();
      assertThat(runOnOgive("ogive " + round)).isEmpty();
    }

    move("ogive/s", "latest");
    move("ogive/s~ogive", "ogive/s");
    assertThat(runOnOgive("")).containsExactly("k=ogive 1");
    move("ogive/s", "first");
    move("ogive/s~ogive-2", "ogive/s");
    assertThat(runOnOgive("")).containsExactly("k=ogive 2");

    List<String> copies = List.of("s~rocksdb", "s~rocksdb-2", "s~rocksdb-3");
    for (int round = 1; round <= 3; round++) {
      move("ogive/" + copies.get(round - 1), "rocksdb/s");
      assertThat(runOnRocksDb("")).isEqualTo("rocksdb " + round);
      move("rocksdb/s", "checked-" + round);
    }
  }

  @Test
  void aKeyValueAndAWindowStoreOfOneNameAreBothKept() throws Exception {
    runOnRocksDb("segment");
    Files.createDirectory(directory.resolve("s"));
    move("rocksdb/s", "s/s.60000");
    runOnRocksDb("key-value");
    runOnOgive("");

    assertThat(directory.resolve("ogive/s~rocksdb/CURRENT")).exists();
    assertThat(directory.resolve("ogive/s~rocksdb-2/s.60000/CURRENT")).exists();
  }
}
