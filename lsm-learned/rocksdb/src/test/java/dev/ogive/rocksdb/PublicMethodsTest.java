package dev.ogive.rocksdb;

import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteOptions;

/** Every public method of RocksDB is either overridden or known to change no answer. */
class PublicMethodsTest {
  private static final Set<String> KEY_WRITES = names("put merge delete singleDelete deleteRange");

  private static final Set<String> TRACKED =
      names(
          """
          put merge delete singleDelete deleteRange write ingestExternalFile deleteFile
          deleteFilesInRanges clipColumnFamily createColumnFamily createColumnFamilies
          createColumnFamilyWithImport dropColumnFamily dropColumnFamilies
          destroyColumnFamilyHandle setOptions close closeE get multiGetAsList
          """);

  private static final Set<String> ONLY_LOOK =
      names(
          """
          keyExists keyMayExist multiGetByteBuffers newIterator newIterators getSnapshot
          getProperty getMapProperty getLongProperty getAggregatedLongProperty getApproximateSizes
          getApproximateMemTableStats getPerfLevel getPerfContext getOptions getDBOptions
          numberLevels maxMemCompactionLevel level0StopWriteTrigger getName getEnv
          getLatestSequenceNumber getSortedWalFiles getUpdatesSince getLiveFilesMetaData
          getColumnFamilyMetaData verifyChecksum getDefaultColumnFamily getPropertiesOfAllTables
          getPropertiesOfTablesInRange isClosed isOwningHandle getNativeHandle
          """);

  private static final Set<String> CHANGE_NO_VALUE =
      names(
          """
          flush flushWal syncWal getLiveFiles compactRange compactFiles suggestCompactRange
          promoteL0 enableAutoCompaction cancelAllBackgroundWork pauseBackgroundWork
          continueBackgroundWork abortAllCompactions resumeAllCompactions disableFileDeletions
          enableFileDeletions releaseSnapshot resetStats setPerfLevel setDBOptions
          startTrace endTrace tryCatchUpWithPrimary
          """);

  private static final byte[] KEY = text("key");

  @TempDir Path directory;

  private static Set<String> names(String list) {
    return Set.of(list.strip().split("\\s+"));
  }

  private static List<Method> methods(Predicate<String> name) {
    return Stream.of(RocksDB.class.getMethods())
        .filter(m -> !Modifier.isStatic(m.getModifiers()) && m.getDeclaringClass() != Object.class)
        .filter(m -> name.test(m.getName()))
        .toList();
  }

  @Test
  void everyMethodIsTrackedOrHarmless() throws Exception {
    List<Method> rest = methods(n -> !ONLY_LOOK.contains(n) && !CHANGE_NO_VALUE.contains(n));
    assertThat(rest).hasSizeGreaterThan(60);
    for (Method method : rest) {
      assertThat(TRACKED).as("%s is not classified", method).contains(method.getName());
      Method ours = LearnedRocksDB.class.getMethod(method.getName(), method.getParameterTypes());
      assertThat(ours.getDeclaringClass().getPackageName())
          .as("%s is not overridden", method)
          .isEqualTo("dev.ogive.rocksdb");
    }
  }

  @Test
  void everyFormOfWriteIsRecordedUnderItsOwnKeyAndFamily() throws Exception {
    try (Options options = Databases.options("merge_operator=put");
        LearnedRocksDB db = LearnedRocksDB.open(options, directory.toString())) {
      ColumnFamilyHandle other =
          db.createColumnFamily(
              new ColumnFamilyDescriptor(text("other"), new ColumnFamilyOptions(options)));
      for (Method method : methods(KEY_WRITES::contains)) {
        boolean named = method.getParameterTypes()[0] == ColumnFamilyHandle.class;
        ColumnFamilyHandle family = named ? other : db.getDefaultColumnFamily();
        db.put(family, KEY, text("old"));
        Databases.flush(db, family);
        db.awaitIndexed();

        method.invoke(db, arguments(method, other, KEY, text("new")));

        boolean stores = Set.of("put", "merge").contains(method.getName());
        assertThat(db.get(family, KEY)).as("%s", method).isEqualTo(stores ? text("new") : null);
        long served = db.learnedStats().served();
        assertThat(db.get(family, text("zzz"))).isNull();
        assertThat(db.learnedStats().served()).as("%s", method).isEqualTo(served + 1);
        db.delete(family, KEY);
        db.compactRange(family);
      }
    }
  }

  @Test
  void everyFormOfReadIsServedAndDoesWhatRocksDbDoes() throws Exception {
    try (LearnedRocksDB db = LearnedRocksDB.open(directory.toString())) {
      ColumnFamilyHandle other = db.createColumnFamily(new ColumnFamilyDescriptor(text("other")));
      db.put(KEY, text("in default"));
      db.put(other, KEY, text("in the other"));
      db.put(text("empty"), new byte[0]);
      Databases.flush(db);
      Databases.flush(db, other);
      db.awaitIndexed();

      for (Method method : methods(names("get keyExists multiGetAsList")::contains)) {
        for (byte[] key : List.of(KEY, text("empty"), text("absent"))) {
          for (int room : new int[] {4, 40}) {
            long served = db.learnedStats().served();
            assertThat(outcome(method, db, arguments(method, other, key, new byte[room])))
                .as("%s", method)
                .isEqualTo(
                    outcome(method, db.plain, arguments(method, other, key, new byte[room])));
            assertThat(db.learnedStats().served()).as("%s", method).isEqualTo(served + 1);
          }
        }
      }
    }
  }

  /** What a call returns, and what it leaves in its arrays and buffers. */
  private static String outcome(Method method, RocksDB db, Object[] arguments) throws Exception {
    List<Object> parts = new ArrayList<>();
    Object result = method.invoke(db, arguments);
    parts.add(result instanceof List<?> list ? list.toArray() : result);
    for (Object argument : arguments) {
      if (argument instanceof ByteBuffer buffer) {
        parts.add(buffer.toString());
        parts.add(KeyWritingRocksDB.remaining(buffer.clear()));
      } else if (argument instanceof byte[]) {
        parts.add(argument);
      }
    }
    return Arrays.deepToString(parts.toArray());
  }

  /** Where a form takes an offset, the bytes are padded so that ignoring it would show. */
  private static Object[] arguments(
      Method method, ColumnFamilyHandle family, byte[] key, byte[] value) {
    Class<?>[] types = method.getParameterTypes();
    Iterator<byte[]> contents = List.of(key, value).iterator();
    List<Object> arguments = new ArrayList<>();
    while (arguments.size() < types.length) {
      int at = arguments.size();
      Class<?> type = types[at];
      if (type == ColumnFamilyHandle.class) {
        arguments.add(family);
      } else if (type == WriteOptions.class || type == ReadOptions.class) {
        arguments.add(type == WriteOptions.class ? new WriteOptions() : new ReadOptions());
      } else if (type == List.class) {
        arguments.add(List.of(at == types.length - 1 ? key : family));
      } else if (type == ByteBuffer.class) {
        byte[] bytes = contents.next();
        int padding = method.getName().equals("keyExists") ? 0 : 2;
        ByteBuffer buffer = ByteBuffer.allocateDirect(padding + bytes.length);
        arguments.add(buffer.put(padding, bytes).position(padding));
      } else if (at + 1 < types.length && types[at + 1] == int.class) {
        byte[] bytes = contents.next();
        byte[] padded = ByteBuffer.allocate(bytes.length + 5).put(2, bytes).array();
        arguments.addAll(List.of(padded, 2, bytes.length));
      } else {
        arguments.add(contents.next());
      }
    }
    return arguments.toArray();
  }
}
