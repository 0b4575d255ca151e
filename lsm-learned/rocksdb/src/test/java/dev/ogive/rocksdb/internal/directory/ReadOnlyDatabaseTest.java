package dev.ogive.rocksdb.internal.directory;

import static dev.ogive.table.KeyShape.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.rocksdb.Databases;
import dev.ogive.table.Cursor;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.StringAppendOperator;

class ReadOnlyDatabaseTest {
  @TempDir Path directory;

  @Test
  void readsEveryFamilyAndTheLogOfAnOpenDatabaseAndChangesNothing() throws Exception {
    String oddName = "we\"ird\n#]:\\é";
    try (Options options = Databases.options("").setMergeOperator(new StringAppendOperator('+'));
        RocksDB db = RocksDB.open(options, directory.toString())) {
      ColumnFamilyOptions reversed =
          Databases.familyOptions("comparator=rocksdb.ReverseBytewiseComparator");
      db.createColumnFamily(new ColumnFamilyDescriptor(text(oddName), reversed));
      db.put(text("a"), text("1"));
      Databases.flush(db);
      db.merge(text("a"), text("2"));
      db.pauseBackgroundWork();
      Map<Path, String> before = Databases.fingerprints(directory);

      try (ReadOnlyDatabase source = ReadOnlyDatabase.open(directory)) {
        List<ReadOnlyDatabase.Family> families = source.families();
        assertThat(families).map(ReadOnlyDatabase.Family::name).containsExactly("default", oddName);
        assertThat(source.get(families.get(0), text("a"))).isEqualTo(text("1+2"));
        assertThat(source.tables()).singleElement().matches(table -> Files.exists(table.path()));
        assertThatThrownBy(() -> source.scan(families.get(1), KeyRange.all()))
            .hasMessageContaining("rocksdb.ReverseBytewiseComparator");
      }
      assertThat(Databases.fingerprints(directory)).isEqualTo(before);
    }
  }

  @Test
  void scansRangesInBothDirections() throws Exception {
    try (RocksDB db = RocksDB.open(directory.toString())) {
      for (String key : List.of("a", "b", "c", "d")) {
        db.put(text(key), text(key));
      }
    }
    Cursor leftOpen;
    try (ReadOnlyDatabase source = ReadOnlyDatabase.open(directory)) {
      ReadOnlyDatabase.Family family = source.families().get(0);
      KeyRange range = KeyRange.between(text("b"), text("d"));
      assertThat(rest(source.scan(family, range))).isEqualTo("bc");
      assertThat(rest(source.scan(family, KeyRange.all().reversed()))).isEqualTo("dcba");
      leftOpen = source.scan(family, range.reversed());
      assertThat(rest(leftOpen)).isEqualTo("cb");
      leftOpen.seek(text("bb"));
      assertThat(rest(leftOpen)).isEqualTo("b");
    }
    assertThatThrownBy(leftOpen::next).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void failsRatherThanStopAtAnOperandThatItCannotMerge() throws Exception {
    try (Options options = Databases.options("merge_operator=put");
        RocksDB db = RocksDB.open(options, directory.toString())) {
      db.merge(text("a"), text("1"));
      db.put(text("b"), text("2"));
    }
    Path file = directory.resolve("OPTIONS-%06d".formatted(OptionsFile.latestNumber(directory)));
    Files.writeString(file, Files.readString(file).replace("PutOperator", "TheirOwn"));

    assertThatThrownBy(() -> ReadOnlyDatabase.open(directory))
        .isInstanceOf(OgiveException.class)
        .hasMessageContaining("merge operator that only its own application has");
  }

  @Test
  void refusesOtherDirectories() {
    assertThatThrownBy(() -> ReadOnlyDatabase.open(directory))
        .isInstanceOf(ForeignFileException.class);
  }

  private static String rest(Cursor cursor) {
    StringBuilder values = new StringBuilder();
    while (cursor.next()) {
      values.append(new String(cursor.value(), UTF_8));
    }
    return values.toString();
  }
}
