package dev.ogive.rocksdb;

import static dev.ogive.table.KeyShape.number;
import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rocksdb.AbstractEventListener;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.DBOptions;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteOptions;

/** Odd but possible uses end as with plain RocksDB, or in an exception, and print nothing. */
class AsPlainRocksDbTest {
  private static final byte[] KEY = text("key");

  @TempDir Path directory;

  @Test
  void onThisPlatform() throws Exception {
    Platform.OWN.run(directory, "256m", AsPlainRocksDbTest.class);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("dev.ogive.rocksdb.Platform#all")
  void onEveryPlatform(Platform platform) throws Exception {
    platform.run(directory, "256m", AsPlainRocksDbTest.class);
  }

  public static void main(String[] arguments) throws Exception {
    RocksDB.loadLibrary();
    flushForAFullLog();
    openWithAClosedListener();
    passNulls();
    callAfterClose();
    closeHandles();
    openPathsThatTheLocaleCannotSpell();
  }

  private static void store(LearnedRocksDB db) throws Exception {
    db.put(KEY, KEY);
    Databases.flush(db);
    db.awaitIndexed();
    long served = db.learnedStats().served();
    assertThat(db.get(KEY)).isEqualTo(KEY);
    assertThat(db.learnedStats().served()).isEqualTo(served + 1);
    assertThat(db.learnedStats().problems()).isEmpty();
  }

  /** RocksJava 9 has no name for this reason to flush, and says so if it has a listener to tell. */
  private static void flushForAFullLog() throws Exception {
    try (Options options = Databases.options("").setMaxTotalWalSize(100_000);
        LearnedRocksDB db = LearnedRocksDB.open(options, "full log")) {
      ColumnFamilyHandle other = db.createColumnFamily(new ColumnFamilyDescriptor(text("other")));
      for (int key = 0; db.getLiveFilesMetaData().size() < 2; key++) {
        db.put(other, number(key), new byte[1000]);
        db.put(number(key), new byte[1000]);
      }
      store(db);
    }
  }

  private static void openWithAClosedListener() throws Exception {
    AbstractEventListener listener = new AbstractEventListener() {};
    try (Options options = Databases.options("").setListeners(List.of(listener))) {
      listener.close();
      try (LearnedRocksDB db = LearnedRocksDB.open(options, "closed listener")) {
        store(db);
      }
    }
  }

  /** RocksJava throws for a null in any place of any of these. */
  private static void passNulls() throws Exception {
    try (LearnedRocksDB db = LearnedRocksDB.open("nulls")) {
      store(db);
      for (Method method : methods("get", "multiGetAsList", "put", "merge", "delete")) {
        for (int at = 0; at < method.getParameterCount(); at++) {
          if (!method.getParameterTypes()[at].isPrimitive()) {
            Object[] arguments = arguments(method, db, ByteBuffer.allocateDirect(KEY.length));
            arguments[at] = null;
            assertThatThrownBy(() -> method.invoke(db, arguments), "%s, at %d", method, at)
                .hasCauseInstanceOf(NullPointerException.class);
          }
        }
      }
      store(db);
    }
  }

  private static void callAfterClose() throws Exception {
    LearnedRocksDB db = LearnedRocksDB.open("closed");
    store(db);
    db.close();
    for (Method method : methods("get", "multiGetAsList", "keyExists", "put", "merge", "delete")) {
      for (ByteBuffer buffer :
          List.of(ByteBuffer.allocate(9), ByteBuffer.allocateDirect(9).position(1))) {
        assertThatThrownBy(() -> method.invoke(db, arguments(method, db, buffer)), "%s", method)
            .hasCauseInstanceOf(IllegalStateException.class);
      }
    }
    assertThatThrownBy(() -> Databases.flush(db)).isInstanceOf(IllegalStateException.class);
  }

  private static List<Method> methods(String... names) {
    return Stream.of(RocksDB.class.getMethods())
        .filter(m -> Set.of(names).contains(m.getName()) && !Modifier.isStatic(m.getModifiers()))
        .toList();
  }

  private static Object[] arguments(Method method, RocksDB db, ByteBuffer buffer) {
    Class<?>[] types = method.getParameterTypes();
    List<Object> samples =
        List.of(
            KEY.clone(),
            buffer,
            new ReadOptions(),
            new WriteOptions(),
            db.getDefaultColumnFamily());
    Object[] arguments = new Object[types.length];
    for (int at = 0; at < types.length; at++) {
      arguments[at] =
          types[at] == List.class
              ? List.of(at == types.length - 1 ? KEY : db.getDefaultColumnFamily())
              : samples.stream().filter(types[at]::isInstance).findFirst().orElse(0);
    }
    return arguments;
  }

  private static void closeHandles() throws Exception {
    List<ColumnFamilyHandle> handles = new ArrayList<>();
    List<ColumnFamilyDescriptor> descriptors =
        Stream.of("default", "closed", "destroyed", "left open")
            .map(name -> new ColumnFamilyDescriptor(text(name)))
            .toList();
    try (DBOptions options = Databases.dbOptions();
        LearnedRocksDB db = LearnedRocksDB.open(options, "handles", descriptors, handles)) {
      for (ColumnFamilyHandle handle : handles.subList(1, 3)) {
        assertThat(Set.copyOf(handles)).hasSize(4).contains(handle);
        db.put(handle, KEY, KEY);
        Databases.flush(db, handle);
        db.dropColumnFamily(handle);
      }
      assertThat(handles.get(1).getName()).isEqualTo(text("closed"));
      handles.get(1).close();
      handles.get(1).close();
      db.destroyColumnFamilyHandle(handles.get(2));
      db.awaitIndexed();
      assertThat(Databases.filesEndingWith(".sst", Path.of("handles"))).isEmpty();
    }
    for (ColumnFamilyHandle handle : handles) {
      assertThat(handle.isOwningHandle()).isFalse();
      handle.close();
    }
  }

  private static void openPathsThatTheLocaleCannotSpell() throws Exception {
    Path parent = Files.createDirectory(Path.of("names")).toAbsolutePath();
    for (String name : List.of("names/données", parent + "//数据 100%?#/", "names/😀")) {
      try (LearnedRocksDB db = LearnedRocksDB.open(name)) {
        store(db);
      }
      assertThat(Databases.filesEndingWith(".sidecar", parent)).hasSize(1);

      Path link = Files.createSymbolicLink(Path.of("link"), onlyEntry(parent));
      try (LearnedRocksDB db = LearnedRocksDB.open("link")) {
        store(db);
      }
      Files.delete(link);

      LearnedRocksDB.destroyDB(name, new Options());
      assertThat(parent).isEmptyDirectory();
    }
  }

  private static Path onlyEntry(Path directory) throws Exception {
    try (Stream<Path> entries = Files.list(directory)) {
      List<Path> all = entries.toList();
      assertThat(all).hasSize(1);
      return all.get(0);
    }
  }
}
