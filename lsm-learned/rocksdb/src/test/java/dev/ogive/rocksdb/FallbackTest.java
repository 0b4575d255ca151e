package dev.ogive.rocksdb;

import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.rocksdb.internal.live.NativeAction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.Checkpoint;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.Env;
import org.rocksdb.EnvOptions;
import org.rocksdb.ExportImportFilesMetaData;
import org.rocksdb.ImportColumnFamilyOptions;
import org.rocksdb.IngestExternalFileOptions;
import org.rocksdb.MutableColumnFamilyOptions;
import org.rocksdb.Options;
import org.rocksdb.PlainTableConfig;
import org.rocksdb.ReadOptions;
import org.rocksdb.ReadTier;
import org.rocksdb.RemoveEmptyValueCompactionFilter;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.RocksMemEnv;
import org.rocksdb.Snapshot;
import org.rocksdb.SstFileWriter;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** What the plugin cannot prove goes to RocksDB, and is counted under its reason. */
class FallbackTest {
  @TempDir Path directory;

  private LearnedRocksDB open(String settings) throws Exception {
    return open(Databases.options(settings));
  }

  private LearnedRocksDB open(Options options) throws Exception {
    return LearnedRocksDB.open(options, Files.createTempDirectory(directory, "db").toString());
  }

  private static void store(LearnedRocksDB db, String... keysAndValues) throws Exception {
    for (int i = 0; i < keysAndValues.length; i += 2) {
      db.put(text(keysAndValues[i]), text(keysAndValues[i + 1]));
    }
    Databases.flush(db);
    db.awaitIndexed();
  }

  /** A null reason means that the plugin must serve the look-up. */
  private static void check(LearnedRocksDB db, String key, String value, Fallback reason)
      throws Exception {
    check(db, new ReadOptions(), key, value, reason);
  }

  private static void check(
      LearnedRocksDB db, ReadOptions options, String key, String value, Fallback reason)
      throws Exception {
    LearnedStats before = db.learnedStats();
    assertThat(db.get(options, text(key))).isEqualTo(value == null ? null : text(value));
    LearnedStats after = db.learnedStats();
    Function<LearnedStats, Long> count =
        s -> reason == null ? s.served() : s.fallbacks().get(reason);
    assertThat(count.apply(after)).as("%s in %s", key, after).isEqualTo(count.apply(before) + 1);
  }

  @Test
  void keysInTheMemtable() throws Exception {
    try (LearnedRocksDB db = open("")) {
      store(db, "a", "1", "b", "1", "c", "1", "d", "1");
      db.put(text("a"), text("2"));
      db.deleteRange(text("c"), text("d"));
      check(db, "a", "2", Fallback.RECENTLY_WRITTEN);
      check(db, "c", null, Fallback.RECENTLY_WRITTEN);
      check(db, "b", "1", null);
      check(db, "d", "1", null);
      store(db);
      check(db, "a", "2", null);
      check(db, "c", null, null);
    }
  }

  @Test
  void snapshotsAndOtherReadOptions() throws Exception {
    try (LearnedRocksDB db = open("")) {
      store(db, "a", "old");
      Snapshot snapshot = db.getSnapshot();
      store(db, "a", "new");
      ReadOptions past = new ReadOptions().setSnapshot(snapshot);
      check(db, past, "a", "old", Fallback.READ_OPTIONS);
      assertThat(db.multiGetAsList(past, List.of(text("a")))).containsExactly(text("old"));
      ReadOptions persisted = new ReadOptions().setReadTier(ReadTier.PERSISTED_TIER);
      check(db, persisted, "a", "new", Fallback.READ_OPTIONS);
      db.releaseSnapshot(snapshot);
    }
  }

  @Test
  void mergeOperandsBlobsAndHugeValues() throws Exception {
    try (LearnedRocksDB db =
        open("merge_operator=stringappend enable_blob_files=true min_blob_size=20")) {
      store(db, "list", "1", "blob", "x".repeat(30));
      db.merge(text("list"), text("2"));
      store(db);
      check(db, "list", "1,2", Fallback.MERGE_OPERAND);
      check(db, "blob", "x".repeat(30), Fallback.SPECIAL_VALUE);
    }
    try (LearnedRocksDB db = open("compression=kNoCompression")) {
      store(db, "huge", "x".repeat(17 << 20), "k".repeat(100_000), "long key", "", "");
      check(db, "huge", "x".repeat(17 << 20), Fallback.SPECIAL_VALUE);
      check(db, "k".repeat(100_000), "long key", null);
    }
  }

  @Test
  void familiesWhoseOptionsRuleThemOut() throws Exception {
    ColumnFamilyOptions filtered = Databases.familyOptions("");
    filtered.setCompactionFilter(new RemoveEmptyValueCompactionFilter());
    Map<String, Options> cases =
        Map.of(
            "ReverseBytewise", Databases.options("comparator=rocksdb.ReverseBytewiseComparator"),
            "FIFO", Databases.options("compaction_style=kCompactionStyleFIFO"),
            "RemoveEmptyValue", new Options(Databases.dbOptions(), filtered),
            "unordered_write", Databases.options("").setUnorderedWrite(true),
            "local disk", Databases.options("").setEnv(new RocksMemEnv(Env.getDefault())));
    for (Map.Entry<String, Options> each : cases.entrySet()) {
      try (LearnedRocksDB db = open(each.getValue())) {
        store(db, "a", "1");
        check(db, "a", "1", Fallback.UNSUPPORTED_FAMILY);
        assertThat(db.learnedStats().problems()).singleElement().asString().contains(each.getKey());
      }
    }
  }

  @Test
  void optionsThatRuleAFamilyOutLater() throws Exception {
    try (LearnedRocksDB db = open("")) {
      store(db, "a", "1");
      db.setOptions(
          MutableColumnFamilyOptions.builder().setExperimentalMempurgeThreshold(0).build());
      check(db, "a", "1", null);
      db.setOptions(
          MutableColumnFamilyOptions.builder().setExperimentalMempurgeThreshold(0.5).build());
      check(db, "a", "1", Fallback.UNSUPPORTED_FAMILY);
    }
  }

  @Test
  void aFamilyMadeFromAnotherDatabasesFiles() throws Exception {
    try (LearnedRocksDB from = open("");
        LearnedRocksDB db = open("");
        Checkpoint checkpoint = Checkpoint.create(from)) {
      store(from, "a", "1");
      ExportImportFilesMetaData files =
          checkpoint.exportColumnFamily(from.getDefaultColumnFamily(), directory + "/exported");
      ColumnFamilyHandle family =
          db.createColumnFamilyWithImport(
              new ColumnFamilyDescriptor(text("f")), new ImportColumnFamilyOptions(), files);
      assertThat(db.get(family, text("a"))).isEqualTo(text("1"));
      db.awaitIndexed();
      long served = db.learnedStats().served();
      assertThat(db.get(family, text("a"))).isEqualTo(text("1"));
      assertThat(db.learnedStats().served()).isEqualTo(served + 1);
    }
  }

  @Test
  void tablesOfAnotherFormat() throws Exception {
    Options plain = Databases.options("prefix_extractor=capped:1");
    try (LearnedRocksDB db = open(plain.setTableFormatConfig(new PlainTableConfig()))) {
      store(db, "a", "1");
      check(db, "a", "1", Fallback.UNREADABLE_FILE);
      assertThat(db.learnedStats().problems()).singleElement().asString().contains("PlainTable");
    }
  }

  @Test
  void writesThroughAnotherObjectUntilTheyAreFlushed() throws Exception {
    try (LearnedRocksDB db = open("")) {
      store(db, "a", "1", "b", "1");
      db.plain.put(text("a"), text("2"));
      db.put(text("c"), text("1"));
      check(db, "a", "2", Fallback.UNSEEN_WRITES);
      db.awaitIndexed();
      check(db, "a", "2", Fallback.UNSEEN_WRITES);
      store(db);
      check(db, "a", "2", null);
    }
  }

  @Test
  void writesRecoveredFromTheLogIntoTheMemtable() throws Exception {
    Options options = Databases.options("").setAvoidFlushDuringRecovery(true);
    try (LearnedRocksDB db = LearnedRocksDB.open(options, directory.toString())) {
      store(db, "a", "flushed");
      db.put(text("a"), text("logged"));
    }
    try (LearnedRocksDB db = LearnedRocksDB.open(options, directory.toString())) {
      db.awaitIndexed();
      check(db, "a", "logged", Fallback.UNSEEN_WRITES);
      store(db);
      check(db, "a", "logged", null);
    }
  }

  @Test
  void writesThatFailOrTakeNoSequenceNumberCannotHideAnUnseenOne() throws Exception {
    try (LearnedRocksDB db = open("");
        WriteOptions contradictory = new WriteOptions().setSync(true).setDisableWAL(true);
        WriteBatch onlyLogData = new WriteBatch()) {
      store(db, "a", "1");
      assertThatThrownBy(() -> db.put(contradictory, text("b"), text("1")))
          .isInstanceOf(RocksDBException.class);
      onlyLogData.putLogData(text("note"));
      db.write(new WriteOptions(), onlyLogData);
      db.deleteRange(text("x"), text("x"));
      check(db, "a", "1", null);
      db.plain.put(text("a"), text("2"));
      check(db, "a", "2", Fallback.UNSEEN_WRITES);
    }
  }

  @Test
  void ingestedFilesAreSeenAtOnceAndLeaveTheRestServed() throws Exception {
    try (LearnedRocksDB db = open("");
        IngestExternalFileOptions options = new IngestExternalFileOptions()) {
      store(db, "a", "1");
      db.put(text("z"), text("unflushed"));
      db.ingestExternalFile(List.of(external("a", "2"), external("a", "3")), options);
      assertThat(db.get(text("a"))).isEqualTo(text("3"));
      db.awaitIndexed();
      check(db, "a", "3", null);

      // This overlaps nothing, so it takes no sequence number.
      db.ingestExternalFile(List.of(external("m", "1")), options);
      assertThat(db.get(text("m"))).isEqualTo(text("1"));

      // Through another object, such a file is found by the next poll, and any other at once.
      db.plain.ingestExternalFile(List.of(external("n", "1")), options);
      db.awaitIndexed();
      check(db, "n", "1", null);
      db.plain.ingestExternalFile(List.of(external("a", "4")), options);
      assertThat(db.get(text("a"))).isEqualTo(text("4"));
    }
  }

  private String external(String key, String value) throws Exception {
    Path file = directory.resolve(key + value + ".external");
    try (SstFileWriter writer = new SstFileWriter(new EnvOptions(), new Options())) {
      writer.open(file.toString());
      writer.put(text(key), text(value));
      writer.finish();
    }
    return file.toString();
  }

  @Test
  void deletedFilesAreGoneAtOnceEvenWhileAnIteratorKeepsThemOnDisk() throws Exception {
    try (LearnedRocksDB db = open("")) {
      ColumnFamilyHandle family = db.getDefaultColumnFamily();
      List<NativeAction> deletions = new ArrayList<>();
      deletions.add(() -> db.deleteFilesInRanges(family, List.of(text("a"), text("z")), true));
      deletions.add(() -> db.clipColumnFamily(family, text("x"), text("y")));
      if (RocksDB.rocksdbVersion().getMajor() == 9) {
        deletions.add(() -> db.deleteFile(db.getLiveFilesMetaData().get(0).fileName()));
      }
      for (NativeAction deletion : deletions) {
        store(db, "b", "1");
        db.compactRange();
        db.awaitIndexed();
        check(db, "b", "1", null);
        try (RocksIterator pinned = db.newIterator()) {
          pinned.seekToFirst();
          deletion.run();
          assertThat(db.get(text("b"))).isNull();
        }
      }
    }
  }

  @Test
  void droppedFamiliesStayReadableThroughTheirHandles() throws Exception {
    try (LearnedRocksDB db = open("")) {
      for (RocksDB dropper : List.of(db, db.plain)) {
        ColumnFamilyHandle family = db.createColumnFamily(new ColumnFamilyDescriptor(text("f")));
        assertThat(db.get(family, text("a"))).isNull();
        db.put(family, text("a"), text("1"));
        Databases.flush(db, family);
        db.awaitIndexed();
        dropper.dropColumnFamily(family);
        db.awaitIndexed();
        assertThat(db.get(family, text("a"))).isEqualTo(text("1"));
      }
    }
  }
}
