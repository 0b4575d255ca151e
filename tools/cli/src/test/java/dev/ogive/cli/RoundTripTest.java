package dev.ogive.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ogive.Snapshot;
import dev.ogive.Store;
import dev.ogive.cli.text.Escapes;
import dev.ogive.table.TableOptions;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripTest {
  @TempDir Path directory;

  private static NavigableMap<byte[], byte[]> binary() {
    NavigableMap<byte[], byte[]> entries = Samples.awkward();
    Random random = new Random(2);
    for (int i = 0; i < 3000; i++) {
      byte[] key = new byte[random.nextInt(12)];
      byte[] value = new byte[random.nextInt(20)];
      random.nextBytes(key);
      random.nextBytes(value);
      entries.putIfAbsent(key, value);
    }
    return entries;
  }

  @ParameterizedTest
  @ValueSource(strings = {"--hex", "--key_hex", "--value_hex", "--key-type=text"})
  void aDumpLoadsBackWithOrWithoutItsFlag(String flag) {
    byte[] dump =
        Run.ogive("dump", Samples.store(directory.resolve("from"), binary()), flag).ok().bytes();
    Run.piped(dump, "load", directory.resolve("told"), "-", flag).ok();
    Run.piped(dump, "load", directory.resolve("untold")).ok();
    Samples.assertHolds(directory.resolve("told"), binary());
    Samples.assertHolds(directory.resolve("untold"), binary());
  }

  @Test
  void eachAwkwardEntrySurvivesATextDumpOfItsOwn() {
    int number = 0;
    for (Map.Entry<byte[], byte[]> entry : Samples.awkward().entrySet()) {
      Map<byte[], byte[]> alone = Map.ofEntries(entry);
      Path table =
          Samples.table(directory.resolve(++number + ".sst"), alone, TableOptions.defaults());
      Run.piped(Run.ogive("dump", table).ok().bytes(), "load", directory.resolve("s" + number))
          .ok();
      Samples.assertHolds(directory.resolve("s" + number), alone);
    }
  }

  private Run ldb(byte[] input, Object... arguments) throws Exception {
    Object[] command =
        Stream.concat(Stream.of("ldb", "--db=rocks"), Stream.of(arguments)).toArray();
    return Run.process(directory, Map.of(), input, command).ok();
  }

  @Test
  void ldbAndOgiveReadEachOthersDumps() throws Exception {
    assumeTrue(
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(it -> Files.isExecutable(Path.of(it, "ldb"))),
        "ldb is not on the PATH; on Debian, install rocksdb-tools");
    byte[] ours =
        Run.ogive("dump", Samples.store(directory.resolve("from"), binary()), "--hex").ok().bytes();
    assertThat(ldb(ours, "--create_if_missing", "load", "--hex").out()).doesNotContain("bad lines");
    byte[] theirs = ldb(new byte[0], "dump", "--hex").bytes();
    assertThat(theirs).isEqualTo(ours);
    Run.piped(theirs, "load", directory.resolve("to")).ok();
    Samples.assertHolds(directory.resolve("to"), binary());

    Path rocks = directory.resolve("rocks");
    assertThat(
            Run.ogive("scan", rocks, "--hex", "--from=0x40", "--to=0x80", "--max_keys=700").out())
        .isEqualTo(
            ldb(new byte[0], "scan", "--hex", "--from=0x40", "--to=0x80", "--max_keys=700").out());
    Run.ogive("put", rocks, "new", "entry").ok();
    Run.ogive("compact", rocks).ok();
    Run.ogive("checkpoint", rocks, directory.resolve("copy")).ok();
    assertThat(
            Run.process(directory, Map.of(), new byte[0], "ldb", "--db=copy", "get", "new")
                .ok()
                .out())
        .isEqualTo("entry\n");
    assertThat(ldb(new byte[0], "get", "new").out()).isEqualTo("entry\n");
  }

  @Test
  void everyKindOfPathScansLikeASortedMap() throws Exception {
    NavigableMap<byte[], byte[]> entries = binary();
    Path rocksTable = Samples.rocksDb(directory.resolve("rocks"), entries);
    List<Path> paths =
        List.of(
            rocksTable,
            rocksTable.getParent(),
            Samples.store(directory.resolve("store"), entries),
            Samples.table(directory.resolve("table"), entries, TableOptions.defaults()));
    List<byte[]> keys = new ArrayList<>(entries.keySet());
    Random random = new Random(3);
    for (int round = 0; round < 8; round++) {
      int low = random.nextInt(keys.size() - 1);
      byte[] from = keys.get(low);
      byte[] to = keys.get(random.nextInt(low, keys.size()));
      NavigableMap<byte[], byte[]> range = entries.subMap(from, true, to, false);
      for (Path path : paths) {
        String[] bounds = {"--from=" + Escapes.hex(from), "--to=" + Escapes.hex(to)};
        assertThat(Run.ogive("dump", path, "--hex", bounds[0], bounds[1]).out())
            .isEqualTo(Samples.hexDump(range));
        assertThat(Run.ogive("dump", path, "--hex", bounds[0], bounds[1], "--reverse").out())
            .isEqualTo(Samples.hexDump(range.descendingMap()));
        assertThat(Run.ogive("get", path, "--hex", Escapes.hex(from)).out())
            .isEqualTo(Escapes.hex(entries.get(from)) + "\n");
      }
    }
  }

  @Test
  void aSingleFileShowsTheNewestVersionOfEachKey() throws IOException {
    Path path = directory.resolve("store");
    try (Store store = Store.open(path)) {
      Stream.of("a", "b", "c").forEach(key -> store.put(Samples.bytes(key), Samples.bytes("old")));
      try (Snapshot keepsOld = store.snapshot()) {
        store.put(Samples.bytes("a"), Samples.bytes("new"));
        store.delete(Samples.bytes("b"));
        store.flush();
        assertThat(keepsOld.get(Samples.bytes("b"))).isNotNull();
        Path table = Samples.files(path, ".sst").get(0);
        assertThat(Run.ogive("scan", table).out()).isEqualTo("a : new\nc : old\n");
        assertThat(Run.ogive("scan", table, "--reverse").out()).isEqualTo("c : old\na : new\n");
        assertThat(Run.ogive("dump", table, "--versions", "--prefix=b").out())
            .matches("'b' seq:5, type:0 => \n'b' seq:[02], type:1 => old\nKeys in range: 2\n");
      }
    }
  }
}
