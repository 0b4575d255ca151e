package dev.ogive.rocksdb.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.rocksdb.ChildJvm;
import dev.ogive.rocksdb.Databases;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.KeyShape;
import dev.ogive.table.OgiveException;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rocksdb.Options;
import org.rocksdb.PlainTableConfig;
import org.rocksdb.RocksDB;

class RocksTableTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"6.29.5, 5", "7.9.2, 5", "9.7.3, 6", "11.8.1, 7"})
  void readsWhatEachReleaseWrites(String release, int newestFormat) throws Exception {
    ChildJvm.run(release, directory, SampleTables.class, directory, release, 900);

    Set<Object> seen = new HashSet<>();
    for (Path written : Databases.filesEndingWith("written.txt", directory)) {
      Path file = Databases.filesEndingWith(".sst", written.getParent()).get(0);
      try (RocksTable table = RocksTable.open(file)) {
        assertThat(entries(table)).as("%s", file).isEqualTo(Files.readAllLines(written));
        assertThat(visible(table))
            .isEqualTo(Files.readAllLines(written.resolveSibling("visible.txt")));
        table.sections().keySet().forEach(table::verifySection);
        checkSeeks(table);
        String codec = table.properties().compression();
        boolean dictionary = table.sections().containsKey("rocksdb.compression_dict");
        seen.addAll(List.of(table.formatVersion(), table.checksum()));
        seen.add(dictionary ? codec + " with dictionary" : codec);
        seen.add(
            "separated " + table.properties().number("rocksdb.separate.key.value.in.data.block"));
      }
    }
    assertThat(seen)
        .contains((Object[]) BlockChecksum.values())
        .contains(2, newestFormat, "NoCompression", "Snappy", "LZ4", "Zlib", "ZSTD")
        .contains("LZ4 with dictionary", "Zlib with dictionary", "ZSTD with dictionary")
        .contains(newestFormat == 7 ? "separated 1" : "separated 0");

    List<Path> ingested = Databases.filesEndingWith(".sst", directory.resolve("ingested"));
    try (RocksTable table = RocksTable.open(ingested.get(1))) {
      assertThat(entries(table)).containsExactly("6b6579 1 VALUE 6e6577");
    }
  }

  private static List<String> entries(RocksTable table) {
    List<String> lines = new ArrayList<>();
    for (RocksCursor c = table.cursor(); c.next(); ) {
      lines.add(SampleTables.describe(c.key(), c.sequence(), c.kind(), c.value()));
    }
    for (RangeTombstone range : table.rangeTombstones()) {
      lines.add(SampleTables.describe(range.from(), range.sequence(), null, range.to()));
    }
    return lines;
  }

  /** The samples' merge operator keeps the newest operand. */
  private static List<String> visible(RocksTable table) {
    List<String> lines = new ArrayList<>();
    List<RangeTombstone> ranges = table.rangeTombstones();
    byte[] last = null;
    for (RocksCursor c = table.cursor(); c.next(); last = c.key()) {
      boolean hidden = Arrays.equals(last, c.key()) || c.kind().isDeletion();
      for (RangeTombstone range : ranges) {
        hidden |=
            range.sequence() > c.sequence()
                && Arrays.compareUnsigned(range.from(), c.key()) <= 0
                && Arrays.compareUnsigned(c.key(), range.to()) < 0;
      }
      if (!hidden) {
        lines.add(Databases.hex(c.key()) + " " + Databases.hex(c.value()));
      }
    }
    return lines;
  }

  private static void checkSeeks(RocksTable table) {
    TreeMap<byte[], Long> newest = new TreeMap<>(Arrays::compareUnsigned);
    for (RocksCursor c = table.cursor(); c.next(); ) {
      newest.putIfAbsent(c.key(), c.sequence());
    }
    Random random = new Random(1);
    RocksCursor cursor = table.cursor();
    for (byte[] key : newest.keySet()) {
      byte[] target = random.nextBoolean() ? key : KeyShape.near(key, random);
      cursor.seek(target);
      Map.Entry<byte[], Long> expected = newest.ceilingEntry(target);
      assertThat(cursor.next() ? cursor.sequence() : -1)
          .isEqualTo(expected == null ? -1 : expected.getValue());
    }
  }

  @Test
  void aDamagedBlockLeavesTheOthersReadable() throws Exception {
    Path file = table("compression=kLZ4Compression", 2000);
    byte[] bytes = Files.readAllBytes(file);
    bytes[10] ^= 1;
    Files.write(file, bytes);

    try (RocksTable table = RocksTable.open(file)) {
      assertThatThrownBy(table.cursor(table.dataBlocks().get(0))::next)
          .isInstanceOf(CorruptionException.class)
          .hasMessageContainingAll(file.toString(), "data block at offset 0", "checksum");
      assertThat(table.cursor(table.dataBlocks().get(1)).next()).isTrue();
    }
  }

  @Test
  void noticesAnyChangedByte() throws Exception {
    Path file = table("table={block_size=256;filter_policy=bloomfilter:10:false}", 20);
    byte[] intact = Files.readAllBytes(file);
    for (int at = 0; at < intact.length; at++) {
      byte[] bytes = intact.clone();
      bytes[at] ^= 0x10;
      Files.write(file, bytes);
      assertThatThrownBy(() -> readAll(file), "byte %d", at).isInstanceOf(OgiveException.class);
    }
  }

  @Test
  void withoutChecksumsDamageIsReadOrRefusedButNeverThrowsAnythingElse() throws Exception {
    Random random = new Random(1);
    for (String codec : List.of("kNoCompression", "kSnappyCompression", "kLZ4Compression")) {
      Path file = table("compression=" + codec + " table={block_size=256}", 100);
      byte[] intact = RocksTableFuzzer.withoutChecksums(Files.readAllBytes(file));
      readAll(Files.write(file, intact));
      for (int round = 0; round < 1000; round++) {
        byte[] bytes = intact.clone();
        random.ints(3, 0, bytes.length).forEach(at -> bytes[at] = (byte) random.nextInt());
        assertThatCode(() -> RocksTableFuzzer.fuzzerTestOneInput(bytes)).doesNotThrowAnyException();
      }
    }
  }

  @Test
  void namesWhatItCannotRead() throws Exception {
    Path bzip2 = table("compression=kBZip2Compression", 2000);
    assertThatThrownBy(() -> readAll(bzip2))
        .isInstanceOf(UnsupportedFormatException.class)
        .hasMessageContaining("BZip2");

    byte[] bytes = Files.readAllBytes(bzip2);
    bytes[bytes.length - 12] = 8;
    Path changed = Files.write(directory.resolve("changed"), bytes);
    assertThatThrownBy(() -> readAll(changed))
        .isInstanceOf(UnsupportedFormatException.class)
        .hasMessageContaining("format_version 8");

    Files.write(changed, Arrays.copyOf(bytes, bytes.length - 1));
    assertThat(RocksTable.recognizes(changed)).isFalse();
    assertThatThrownBy(() -> readAll(changed)).isInstanceOf(ForeignFileException.class);

    Path plain =
        table(
            Databases.options("prefix_extractor=capped:4")
                .setTableFormatConfig(new PlainTableConfig()),
            20);
    assertThat(RocksTable.recognizes(plain)).isTrue();
    assertThatThrownBy(() -> readAll(plain)).hasMessageContaining("PlainTable");
  }

  private static void readAll(Path file) {
    try (RocksTable table = RocksTable.open(file)) {
      table.sections().keySet().forEach(table::verifySection);
      entries(table);
    }
  }

  private Path table(String settings, int keys) throws Exception {
    return table(Databases.options(settings), keys);
  }

  private Path table(Options options, int keys) throws Exception {
    Path home = Files.createTempDirectory(directory, "db");
    try (options;
        RocksDB db = RocksDB.open(options, home.toString())) {
      for (int i = 0; i < keys; i++) {
        db.put(KeyShape.number(i), KeyShape.text("value " + i));
      }
      Databases.flush(db);
    }
    return Databases.filesEndingWith(".sst", home).get(0);
  }
}
