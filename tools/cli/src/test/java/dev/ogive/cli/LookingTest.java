package dev.ogive.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.cli.command.Ogive;
import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Escapes;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;

class LookingTest {
  @TempDir Path directory;

  private void lookAt(Path path) throws IOException {
    Map<Path, String> before = Samples.fingerprint(path);
    assertThat(Run.ogive("get", path, "unflushed").ok().out()).isEqualTo("yes\n");
    assertThat(Run.ogive("explain", path, "unflushed").ok().out()).contains("Result: \"yes\"");
    assertThat(Run.ogive("dump", path, "--count_only").ok().out())
        .isEqualTo("Keys in range: 101\n");
    Run.ogive("inspect", path, "--html", directory.resolve("report.html")).ok();
    Run.ogive("verify", path).ok();
    assertThat(Samples.fingerprint(path)).isEqualTo(before);
    assertThat(Run.ogive("put", path, "k", "v").ends(ExitCode.FAILED).err())
        .containsIgnoringCase("lock");
  }

  @Test
  void explainShowsThePathThatTheGetTook() {
    Path path = directory.resolve("store");
    TableOptions indexed = TableOptions.builder().pointIndex(true).build();
    try (Store store = Store.open(path, StoreOptions.builder().table(indexed).build())) {
      Samples.items(1000).forEach(store::put);
      store.flush();
      store.deleteRange(Samples.bytes("item001"), Samples.bytes("item002"));
      assertThat(Run.ogive("explain", path, "item00500").ok().out())
          .containsSubsequence(
              "Delta index", "nothing", "level 0", "filter", "the point index leads to", "value at")
          .doesNotContain("stage 1");
      assertThat(Run.ogive("explain", path, "item00100").ok().out())
          .containsSubsequence(
              "\"item001\" up to \"item002\"", "hides the key", "Not asked: 1 table", "absent");
    }
  }

  @Test
  void lookingChangesNothingInAStoreThatIsOpen() throws IOException {
    Path path = Samples.store(directory.resolve("store"), Samples.items(100));
    try (Store service = Store.open(path)) {
      service.awaitCompaction();
      service.put(Samples.bytes("unflushed"), Samples.bytes("yes"));
      lookAt(path);
    }
  }

  @Test
  void lookingChangesNothingInARocksDbThatIsOpen() throws Exception {
    Path path = Samples.rocksDb(directory.resolve("rocks"), Samples.items(100)).getParent();
    try (Options quiet =
            new Options()
                .setStatsDumpPeriodSec(0)
                .setInfoLogLevel(org.rocksdb.InfoLogLevel.HEADER_LEVEL);
        RocksDB service = RocksDB.open(quiet, path.toString())) {
      service.put(Samples.bytes("unflushed"), Samples.bytes("yes"));
      lookAt(path);
    }
  }

  @Test
  void aRocksDbWithItsOwnMergeOperatorIsNotWrittenTo() throws Exception {
    RocksDB.loadLibrary();
    try (Options options =
            new Options().setCreateIfMissing(true).setMergeOperatorName("stringappend");
        RocksDB db = RocksDB.open(options, directory.toString())) {
      db.merge(Samples.bytes("k"), Samples.bytes("v"));
    }
    Run.ogive("compact", directory).ok();
    assertThat(Run.ogive("get", directory, "k").out()).isEqualTo("v\n");
    for (Path file : Samples.files(directory, "")) {
      if (file.getFileName().toString().startsWith("OPTIONS-")) {
        Files.writeString(
            file, Files.readString(file).replaceAll("merge_operator=.*", "merge_operator=Ledger"));
      }
    }
    assertThat(Run.ogive("compact", directory).ends(ExitCode.FAILED).err())
        .contains("merge_operator Ledger");
  }

  @Test
  void lookingWorksWhileAServiceCompacts() throws Exception {
    Path path = Samples.store(directory.resolve("store"), Samples.items(500));
    AtomicBoolean stop = new AtomicBoolean();
    try (Store service = Store.open(path)) {
      Thread churn =
          new Thread(
              () -> {
                while (!stop.get()) {
                  service.put(Samples.bytes("item00002"), Samples.bytes("again"));
                  service.compact();
                }
              });
      churn.start();
      try {
        for (int round = 0; round < 15; round++) {
          Run.ogive("verify", path).ok();
          Run.ogive("inspect", path).ok();
          assertThat(Run.ogive("explain", path, "item00004").ok().out())
              .contains("Result: \"value 2\"");
        }
      } finally {
        stop.set(true);
        churn.join();
      }
    }
  }

  @Test
  void explainAgreesWithTheStore() {
    Path path = directory.resolve("store");
    Random random = new Random(4);
    try (Store store = Store.open(path)) {
      for (int step = 1; step <= 140; step++) {
        int key = 10 + random.nextInt(60);
        switch (random.nextInt(8)) {
          case 0 -> store.delete(Samples.bytes("k" + key));
          case 1 -> store.deleteRange(Samples.bytes("k" + key), Samples.bytes("k" + (key + 4)));
          default -> store.put(Samples.bytes("k" + key), Samples.bytes("v" + step));
        }
        if (step == 50) {
          store.compact();
        } else if (step % 30 == 0) {
          store.flush();
        }
      }
      for (int key = 9; key < 75; key++) {
        byte[] value = store.get(Samples.bytes("k" + key));
        assertThat(Run.ogive("explain", path, "k" + key).ok().out())
            .contains("Result: " + (value == null ? "absent" : Escapes.show(value)));
      }
    }
  }

  private static Map<String, String> json(Object... arguments) throws IOException {
    Map<String, String> values = new HashMap<>();
    try (JsonParser parser = new JsonFactory().createParser(Run.ogive(arguments).ok().out())) {
      while (parser.nextToken() != null) {
        values.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
      }
    }
    return values;
  }

  @Test
  void savingsAreThoseOfTheRealFiles() throws Exception {
    Path rocksTable = Samples.rocksDb(directory.resolve("rocks"), Samples.items(20_000));
    Path table =
        Samples.table(directory.resolve("table"), Samples.items(20_000), TableOptions.defaults());
    Map<String, String> trained = json("inspect", rocksTable, "--json");
    Map<String, String> written = json("inspect", table, "--json");
    try (TableReader reader = TableReader.open(table);
        RocksDB db = RocksDB.openReadOnly(rocksTable.getParent().toString())) {
      var theirs = db.getPropertiesOfAllTables().values().iterator().next();
      assertThat(trained)
          .containsEntry("/savings/memory/0/rocksdbBytes", "" + theirs.getIndexSize())
          .containsEntry("/savings/memory/1/rocksdbBytes", "" + theirs.getFilterSize())
          .containsEntry("/savings/memory/0/ogiveBytes", "" + reader.indexBytes())
          .containsEntry("/savings/memory/1/ogiveBytes", "" + reader.filterBytes())
          .containsEntry("/fileBytes", "" + Files.size(rocksTable))
          .containsEntry("/model/errorEntries/0/p99", written.get("/model/errorEntries/0/p99"))
          .containsEntry("/model/errorEntries/0/sampled", "20000");
      assertThat(written)
          .containsEntry("/model/memoryBytes", "" + reader.indexBytes())
          .containsEntry("/fileBytes", "" + Files.size(table))
          .containsEntry("/largestKey", Escapes.hex(Samples.bytes("item39998")));
    }
  }

  @Test
  void aReportShowsUsersTextAsTextAndFetchesNothing() throws IOException {
    Path path = directory.resolve("<img src=x>");
    try (Store store = Store.open(path)) {
      store.family("<i>family").put(Samples.bytes("<script>alert(1)</script>"), new byte[0]);
      store.family("<i>family").put(Samples.bytes("=1+1 and\0a\nbreak</text>"), new byte[0]);
      store.flush();
    }
    Path page = directory.resolve("report.html");
    Run.ogive("inspect", path, "--html", page).ok();
    assertThat(Files.readString(page))
        .contains(
            "&lt;script&gt;alert(1)",
            "=1+1 and\\x00a\\x0Abreak&lt;/text&gt;",
            "&lt;i&gt;family",
            "prefers-color-scheme: dark")
        .doesNotContain("<script", "<img", "<i>family", "\0", "://", "url(", "NaN");
  }

  @Test
  void emptyAndSingleKeyDataCanBeLookedAt() throws IOException {
    Map<byte[], byte[]> one = Map.of(new byte[0], new byte[100_000]);
    for (Path path :
        List.of(
            Samples.store(directory.resolve("empty"), Map.of()),
            Samples.table(directory.resolve("empty.sst"), Map.of(), TableOptions.defaults()),
            Samples.table(directory.resolve("one.sst"), one, TableOptions.defaults()))) {
      Path page = directory.resolve("report.html");
      assertThat(
              Run.ogive("inspect", path, "--json", "--html", page).ok().out()
                  + Files.readString(page))
          .doesNotContain("NaN", "Infinity");
      Run.ogive("inspect", path).ok();
      Run.ogive("verify", path).ok();
      Run.ogive("explain", path, "").ok();
      Run.ogive("scan", path, "--reverse").ok();
    }
  }

  @Test
  void controlBytesReachAPipeButNotAScreen() {
    Path path = Samples.store(directory.resolve("store"), Samples.awkward());
    assertThat(Run.ogive("scan", path).out()).contains("\u001b[2J");
    for (String command : List.of("scan", "dump")) {
      assertThat(Run.onScreen(command, path).ok().out())
          .contains("\\x1B[2J")
          .doesNotContainPattern("[\\p{Cc}&&[^\n]]");
    }
    assertThat(Run.onScreen("get", path, "Column family: x").out()).isEqualTo("\\x1B[2J\n");
    assertThat(Run.ogive("get", directory.resolve("\u001b[2J"), "k").err())
        .doesNotContain("\u001b");
  }

  @Test
  void progressIsDrawnOnlyOnAScreen() {
    Path path = Samples.store(directory.resolve("store"), Samples.items(10));
    assertThat(Run.onScreen("verify", path).ok().err()).contains("\r");
    assertThat(Run.ogive("verify", path).ok().err()).isEmpty();
  }

  @Test
  void aFullDiskIsNotTakenForAClosedPipe() {
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            throw new IOException("No space left on device");
          }
        };
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Path path = Samples.store(directory.resolve("store"), Samples.items(10));
    Terminal terminal = new Terminal(InputStream.nullInputStream(), full, err, false, false);
    assertThat(Ogive.run(terminal, "dump", path.toString())).isEqualTo(ExitCode.FAILED);
    assertThat(err.toString(UTF_8)).contains("No space left");
  }
}
