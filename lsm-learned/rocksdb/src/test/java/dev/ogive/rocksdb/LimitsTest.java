package dev.ogive.rocksdb;

import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.KeyShape;
import dev.ogive.table.internal.io.MappingBudget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.io.TempDirFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rocksdb.CompactionOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** What plain RocksDB does within a small heap, or the system's limit of mappings, works too. */
class LimitsTest {
  @TempDir(factory = InMemoryIfPossible.class)
  Path directory;

  /** RocksDB syncs each file that it writes, which on a disk takes minutes for 68,000 of them. */
  static final class InMemoryIfPossible implements TempDirFactory {
    @Override
    public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext extension)
        throws IOException {
      Path memory = Path.of("/dev/shm");
      boolean fits =
          Files.isWritable(memory) && Files.getFileStore(memory).getUsableSpace() > 2L << 30;
      return fits ? Files.createTempDirectory(memory, "ogive") : Files.createTempDirectory("ogive");
    }
  }

  @Test
  void aBatchLargerThanTheHeap() throws Exception {
    Platform.OWN.run(directory, "128m", LimitsTest.class, "batch");
  }

  @Test
  void moreFilesThanMayBeMappedOrOpen() throws Exception {
    Platform.OWN.run(directory, "128m", LimitsTest.class, "few mappings", writeFiles(100), "100");
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("dev.ogive.rocksdb.Platform#all")
  void batchesMemtablesAndFilesTooLargeForTheHeap(Platform platform) throws Exception {
    platform.run(directory, "128m", LimitsTest.class, "batch");
    platform.run(directory, "24m", LimitsTest.class, "keys");
  }

  @Tag("slow")
  @Test
  void moreFilesThanLinuxLetsAProcessMap() throws Exception {
    String path = writeFiles(68_000);
    for (String javaHome : dev.ogive.table.ChildJvm.homes().toList()) {
      new Platform(javaHome, ChildJvm.CURRENT)
          .run(directory, "512m", LimitsTest.class, "many files", path, "68000");
    }
  }

  /** Returns the path of a database with two keys in each file. */
  private String writeFiles(int files) throws Exception {
    String path = directory.resolve("db").toString();
    try (Options options = manyFilesOptions();
        CompactionOptions tinyFiles = new CompactionOptions().setOutputFileSizeLimit(1);
        RocksDB db = RocksDB.open(options, path)) {
      for (int key = 0; key < 2 * files; key++) {
        db.put(number(key), value(key));
      }
      Databases.flush(db);
      db.compactFiles(tinyFiles, List.of(db.getLiveFilesMetaData().get(0).fileName()), 6, 0, null);
    }
    return path;
  }

  private static Options manyFilesOptions() {
    return Databases.options("disable_auto_compactions=true table={block_size=1}")
        .setMaxOpenFiles(100);
  }

  public static void main(String[] arguments) throws Exception {
    RocksDB.loadLibrary();
    switch (arguments[0]) {
      case "batch" -> writeHugeBatch();
      case "keys" -> writeManySmallKeys();
      case "many files" -> serveFiles(arguments[1], Integer.parseInt(arguments[2]));
      default -> {
        MappingBudget.setLimit(10);
        serveFiles(arguments[1], Integer.parseInt(arguments[2]));
      }
    }
  }

  private static void writeHugeBatch() throws Exception {
    byte[] value = new byte[1 << 20];
    try (LearnedRocksDB db = LearnedRocksDB.open("db");
        WriteOptions withoutLog = new WriteOptions().setDisableWAL(true);
        WriteBatch batch = new WriteBatch()) {
      db.put(number(7), number(7));
      Databases.flush(db);
      db.awaitIndexed();
      for (int key = 0; key < 150; key++) {
        batch.put(number(key), value);
      }
      db.write(withoutLog, batch);
      assertThat(Arrays.equals(db.get(number(7)), value)).isTrue();

      Databases.flush(db);
      db.awaitIndexed();
      assertThat(Arrays.equals(db.get(number(149)), value)).isTrue();
      assertThat(db.learnedStats().served()).isEqualTo(1);
    }
  }

  /** Neither the record of these keys nor the training of their one file fits in the heap. */
  private static void writeManySmallKeys() throws Exception {
    int keys = 2_000_000;
    try (LearnedRocksDB db =
            LearnedRocksDB.open(Databases.options("write_buffer_size=200000000"), "db");
        WriteOptions withoutLog = new WriteOptions().setDisableWAL(true)) {
      for (int key = 0; key < keys; key++) {
        db.put(withoutLog, number(key), number(key));
      }
      for (int key = 0; key < keys; key += 997) {
        assertThat(db.get(number(key))).isEqualTo(number(key));
      }
      Databases.flush(db);
      db.awaitIndexed();
      assertThat(db.get(number(keys - 1))).isEqualTo(number(keys - 1));
      assertThat(db.learnedStats().problems()).singleElement().asString().contains("-Xmx");
      assertThat(db.learnedStats().trackingBytes()).isLessThan(100_000);
    }
  }

  private static void serveFiles(String path, int files) throws Exception {
    try (Options options = manyFilesOptions();
        LearnedRocksDB db = LearnedRocksDB.open(options, path)) {
      db.awaitIndexed();
      assertThat(db.learnedStats().indexedTables()).isGreaterThanOrEqualTo(files);
      assertThat(MappingBudget.held()).isPositive();
      for (int key = 0; key < 2 * files; key++) {
        assertThat(db.get(number(key))).isEqualTo(value(key));
      }
      assertThat(db.learnedStats().servedShare()).isEqualTo(1);
    }
    assertThat(MappingBudget.held()).isZero();
  }

  private static byte[] value(int key) {
    return KeyShape.bytes(new Random(key), 100);
  }
}
