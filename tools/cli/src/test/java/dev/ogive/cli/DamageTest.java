package dev.ogive.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.ColumnFamily;
import dev.ogive.Store;
import dev.ogive.cli.data.Tables;
import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.table.Compression;
import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.file.Section;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableLayout;
import dev.ogive.table.internal.page.Block;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DamageTest {
  private static final Pattern LOST_RANGE =
      Pattern.compile(
          "the keys (?:from its start|after \"(.*?)\") (?:to its end|and before \"(.*?)\")");

  @TempDir Path directory;

  @Test
  @Tag("slow")
  void verifyNamesTheSectionOfAnyChangedByte() throws IOException {
    Path path =
        Samples.table(
            directory.resolve("table"),
            Samples.items(20),
            TableOptions.builder().pageBytes(256).build());
    List<Section> sections;
    long dataEnd;
    try (Table table = Tables.open(path, 0)) {
      sections = table.layout().sections();
      dataEnd = table.layout().dataEnd();
    }
    for (int offset = 0; offset < Files.size(path); offset++) {
      int at = offset;
      String part =
          sections.stream()
              .filter(section -> at >= section.offset() && at < section.offset() + section.length())
              .map(Section::name)
              .findFirst()
              .orElse(
                  at < TableLayout.HEADER_BYTES ? "header" : at < dataEnd ? "data page" : "footer");
      Samples.flip(path, at);
      assertThat(Run.ogive("verify", path).ends(ExitCode.DAMAGED).out())
          .as("byte %d", at)
          .contains(part);
      Samples.flip(path, at);
    }
  }

  @Test
  void aDumpThatMeetsDamageFailsAndHasNoTrailer() throws Exception {
    Path store = Samples.store(directory.resolve("store"), Samples.items(3000));
    Path table = Samples.files(store, ".sst").get(0);
    Path rocksTable = Samples.rocksDb(directory.resolve("rocks"), Samples.items(3000));
    Samples.flip(table, 30_000);
    Samples.flip(rocksTable, 30_000);
    for (Path path : List.of(store, table, rocksTable, rocksTable.getParent())) {
      assertThat(Run.ogive("dump", path).ends(ExitCode.DAMAGED).out())
          .contains("item00000")
          .doesNotContain("Keys in range");
      assertThat(Run.ogive("verify", path).ends(ExitCode.DAMAGED).out())
          .contains("offset", "FAILED: 1 damaged file");
    }
  }

  /**
   * Asserts that exactly the keys outside the listed losses were copied, and returns their count.
   */
  private int salvage(Path damaged, NavigableMap<byte[], byte[]> original, String name) {
    Run run = Run.ogive("salvage", damaged, directory.resolve(name));
    run.ends(run.out().contains("Lost") ? ExitCode.DAMAGED : ExitCode.OK);
    String copied = Run.ogive("dump", directory.resolve(name), "--hex").ok().out();
    NavigableMap<byte[], byte[]> expected = new TreeMap<>(original);
    for (Matcher lost = LOST_RANGE.matcher(run.out()); lost.find(); ) {
      NavigableMap<byte[], byte[]> range = expected;
      range = lost.group(1) == null ? range : range.tailMap(Samples.bytes(lost.group(1)), false);
      (lost.group(2) == null ? range : range.headMap(Samples.bytes(lost.group(2)), false)).clear();
    }
    Pattern.compile("the value of \"(.*)\"")
        .matcher(run.out())
        .results()
        .forEach(lost -> expected.remove(Samples.bytes(lost.group(1))));
    assertThat(copied).isEqualTo(Samples.hexDump(expected));
    return expected.size();
  }

  @ParameterizedTest
  @EnumSource(Compression.class)
  void salvageLosesAtMostThePageThatWasHit(Compression compression) throws IOException {
    NavigableMap<byte[], byte[]> entries = Samples.items(600);
    Path path =
        Samples.table(
            directory.resolve("table"),
            entries,
            TableOptions.builder().pageBytes(512).compression(compression).build());
    byte[] whole = Files.readAllBytes(path);
    for (int offset = 3; offset < whole.length; offset += offset < whole.length - 300 ? 499 : 19) {
      Samples.flip(path, offset);
      assertThat(salvage(path, entries, "flip" + offset)).isGreaterThan(520);
      Samples.flip(path, offset);
    }
    Files.write(path, Arrays.copyOf(whole, whole.length / 2));
    assertThat(salvage(path, entries, "cut")).isBetween(200, 450);
  }

  @ParameterizedTest
  @EnumSource(Compression.class)
  void aDamagedLargeValueCostsOnlyItsKey(Compression compression) throws IOException {
    NavigableMap<byte[], byte[]> entries = Samples.items(100);
    entries.put(Samples.bytes("item00011"), Samples.bytes("large ".repeat(20_000)));
    entries.put(Samples.bytes("item00013"), new byte[200_000]);
    Path path =
        Samples.table(
            directory.resolve("table"),
            entries,
            TableOptions.builder().compression(compression).build());
    assertThat(salvage(path, entries, "whole")).isEqualTo(102);
    Samples.flip(path, 40);
    assertThat(salvage(path, entries, "damaged")).isEqualTo(101);
  }

  @Test
  void rocksDbLosesOnlyTheBlocksThatWereHit() throws Exception {
    Path table = Samples.rocksDb(directory.resolve("rocks"), Samples.items(3000));
    Samples.flip(table, 30_000);
    assertThat(salvage(table, Samples.items(3000), "out")).isBetween(2700, 2999);
    Samples.flip(table, 100);
    NavigableMap<byte[], byte[]> entries = Samples.items(3000);
    Run.ogive("put", table.getParent(), "unflushed", "yes").ok();
    entries.put(Samples.bytes("unflushed"), Samples.bytes("yes"));
    assertThat(salvage(table.getParent(), entries, "store")).isBetween(2500, 2800);
  }

  @ParameterizedTest
  @ValueSource(strings = {"intact", "missing", "damaged"})
  void aStoreIsRebuiltWhateverBecameOfItsManifest(String manifest) throws IOException {
    Path path = directory.resolve("store");
    Random random = new Random(5);
    try (Store store = Store.open(directory.resolve("live"))) {
      List<ColumnFamily> families = List.of(store, store.family("other"));
      for (int step = 1; step < 2000; step++) {
        ColumnFamily family = families.get(random.nextInt(2));
        int key = 100 + random.nextInt(800);
        switch (random.nextInt(20)) {
          case 0 -> family.deleteRange(Samples.bytes("k" + key), Samples.bytes("k" + (key + 9)));
          case 1, 2, 3 -> family.delete(Samples.bytes("k" + key));
          default -> family.put(Samples.bytes("k" + key), Samples.bytes("v" + step));
        }
        if (step == 700) {
          store.compact();
        } else if (step == 1300) {
          Map<byte[], byte[]> one = Map.of(Samples.bytes("k" + key), Samples.bytes("ingested"));
          families
              .get(1)
              .ingest(
                  List.of(Samples.table(directory.resolve("extra"), one, TableOptions.defaults())));
        } else if (step % 300 == 0) {
          store.flush();
        }
      }
      Samples.syncAndCopy(store, directory.resolve("live"), path);
    }
    String expected = Run.ogive("dump", path, "--all_column_families").ok().out();
    if (manifest.equals("missing")) {
      Files.delete(path.resolve("MANIFEST"));
    } else if (manifest.equals("damaged")) {
      Samples.flip(path.resolve("MANIFEST"), 15);
    }
    Map<Path, String> before = Samples.fingerprint(path);
    Run.ogive("verify", path).ends(manifest.equals("intact") ? ExitCode.OK : ExitCode.DAMAGED);
    Run run = Run.ogive("salvage", path, directory.resolve("out")).ok();
    assertThat(run.err().contains("deleted keys")).isEqualTo(!manifest.equals("intact"));
    assertThat(Run.ogive("dump", directory.resolve("out"), "--all_column_families").out())
        .isEqualTo(expected);
    assertThat(Samples.fingerprint(path)).isEqualTo(before);
  }

  @Test
  void writesPastADamagedLogRecordAreSaved() throws IOException {
    Path path = directory.resolve("store");
    NavigableMap<byte[], byte[]> entries = Samples.items(100);
    try (Store store = Store.open(directory.resolve("live"))) {
      entries.forEach(store::put);
      Samples.syncAndCopy(store, directory.resolve("live"), path);
    }
    Path log = Samples.files(path, ".log").get(0);
    Samples.flip(log, new String(Files.readAllBytes(log), ISO_8859_1).indexOf("item00100"));
    assertThat(Run.ogive("verify", path).ends(ExitCode.DAMAGED).out()).contains("log record");
    Run run = Run.ogive("salvage", path, directory.resolve("out")).ends(ExitCode.DAMAGED);
    assertThat(run.out()).contains("1 write after sequence 50");
    assertThat(run.err()).contains("deleted key may return");
    entries.remove(Samples.bytes("item00100"));
    Samples.assertHolds(directory.resolve("out"), entries);
  }

  @Test
  void aMissingLogIsReported() throws IOException {
    Path path = directory.resolve("store");
    try (Store store = Store.open(Samples.store(directory.resolve("live"), Samples.items(10)))) {
      store.put(Samples.bytes("unflushed"), Samples.bytes("yes"));
      Samples.syncAndCopy(store, directory.resolve("live"), path);
    }
    Files.delete(Samples.files(path, ".log").get(0));
    assertThat(Run.ogive("verify", path).ends(ExitCode.DAMAGED).out()).contains("is missing");
    assertThat(Run.ogive("salvage", path, directory.resolve("out")).ends(ExitCode.DAMAGED).out())
        .contains("the whole log");
    Samples.assertHolds(directory.resolve("out"), Samples.items(10));
  }

  @Test
  void aTableOfAnotherStoreIsNotSalvagedAsOurs() throws IOException {
    Path path = Samples.store(directory.resolve("store"), Samples.items(10));
    Path other = Samples.store(directory.resolve("other"), Samples.items(20));
    Files.write(
        Samples.files(path, ".sst").get(0),
        Files.readAllBytes(Samples.files(other, ".sst").get(0)));
    assertThat(Run.ogive("salvage", path, directory.resolve("out")).ends(ExitCode.DAMAGED).out())
        .contains("the whole table", "Copied 0 keys");
  }

  @Test
  void tablesThatAnOldManifestDoesNotKnowAreSalvaged() throws IOException {
    Path path = Samples.store(directory.resolve("store"), Samples.items(10));
    byte[] old = Files.readAllBytes(path.resolve("MANIFEST"));
    Samples.store(path, Samples.items(20));
    Files.write(path.resolve("MANIFEST"), old);
    Run.ogive("verify", path).ends(ExitCode.DAMAGED);
    assertThat(Run.ogive("salvage", path, directory.resolve("out")).ok().err())
        .contains("older than some tables");
    Samples.assertHolds(directory.resolve("out"), Samples.items(20));
  }

  @Test
  void aMissingTableIsReported() throws IOException {
    Path path = Samples.store(directory.resolve("store"), Samples.items(10));
    Files.delete(Samples.files(path, ".sst").get(0));
    assertThat(Run.ogive("verify", path).ends(ExitCode.DAMAGED).out()).contains("it is missing");
    assertThat(Run.ogive("salvage", path, directory.resolve("out")).ends(ExitCode.DAMAGED).out())
        .contains("the whole table");
  }

  @Test
  void aKeyOutOfOrderUnderARightChecksumIsDamageThatSalvageLeavesOut() throws IOException {
    Path store = directory.resolve("store");
    Run.piped("apple\nberry\nmelon\npeach\n".getBytes(UTF_8), "load", store).ok();
    Path file = Samples.files(store, ".sst").get(0);
    byte[] bytes = Files.readAllBytes(file);
    bytes[new String(bytes, ISO_8859_1).indexOf("melon")] = 'a';
    try (Table table = Tables.open(file, 0)) {
      int at = (int) table.translation().offset(0);
      int length = (int) table.translation().offset(1) - at;
      Bytes.putInt(bytes, at, Block.checksum(ByteBuffer.wrap(bytes), at, length, at));
    }
    Files.write(file, bytes);

    assertThat(Run.ogive("compact", store).ends(3).err()).contains(file + " is corrupt");
    Path rescued = directory.resolve("rescued");
    assertThat(Run.ogive("salvage", store, rescued).ends(3).out())
        .contains("aelon", "out of order");
    assertThat(Run.ogive("scan", rescued, "--no-value").ok().out())
        .isEqualTo("apple\nberry\npeach\n");
  }
}
