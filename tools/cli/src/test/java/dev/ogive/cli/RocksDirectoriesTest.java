package dev.ogive.cli;

import static dev.ogive.cli.Run.ogive;
import static dev.ogive.cli.Samples.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.StoreOptions;
import dev.ogive.cli.data.Editor;
import dev.ogive.cli.data.RocksOpener;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.rocksdb.Migration;
import dev.ogive.rocksdb.internal.directory.OptionsFile;
import dev.ogive.table.OgiveException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.DbPath;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** Databases that were told to keep their log, their tables or their messages elsewhere. */
class RocksDirectoriesTest {
  private static final String BOTH = "flushed : 1\nlogged : 2\n";
  private static final List<String> COMMANDS =
      List.of(
          "get % logged",
          "scan %",
          "dump %",
          "explain % logged",
          "inspect %",
          "verify %",
          "tune % --seconds 0.01",
          "import % %-imported",
          "salvage % %-salvaged",
          "put % logged 2",
          "delete % absent",
          "compact %",
          "checkpoint % %-checkpoint");

  @TempDir Path directory;
  private Path db;
  private Path elsewhere;

  @BeforeEach
  void namePaths() {
    db = directory.resolve("db");
    elsewhere = directory.resolve("else#where:");
  }

  private void write(UnaryOperator<Options> settings) throws RocksDBException {
    try (Options options = settings.apply(new Options().setCreateIfMissing(true));
        RocksDB service = RocksDB.open(options, db.toString());
        FlushOptions flush = new FlushOptions()) {
      service.put(bytes("flushed"), bytes("1"));
      service.flush(flush);
      service.put(bytes("logged"), bytes("2"));
    }
  }

  private Run run(String command) {
    return ogive((Object[]) command.replace("%", db.toString()).split(" "));
  }

  @Test
  void everyCommandFollowsALogElsewhereOnlyOnTheFlag() throws Exception {
    write(options -> options.setWalDir(elsewhere.toString()));
    String recorded = Files.readString(OptionsFile.latestPath(db));
    Map<Path, String> before = Samples.fingerprint(db);
    Map<Path, String> logsBefore = Samples.fingerprint(elsewhere);
    for (String command : COMMANDS) {
      assertThat(run(command).ends(2).err()).contains(elsewhere.toString(), "--wal_dir");
    }
    assertThat(ogive("scan", db, "--wal_dir", db).ok().out()).isEqualTo("flushed : 1\n");
    assertThat(ogive("scan", db, "--wal_dir", elsewhere).ok().out()).isEqualTo(BOTH);
    assertThat(Samples.fingerprint(db)).isEqualTo(before);
    assertThat(Samples.fingerprint(elsewhere)).isEqualTo(logsBefore);

    for (String command : COMMANDS) {
      run(command + " --wal_dir " + elsewhere).ok();
    }
    assertThat(OptionsFile.latestPath(db)).content().isEqualTo(recorded);
    for (String output : List.of("imported", "salvaged", "checkpoint")) {
      assertThat(run("scan %-" + output).ok().out()).isEqualTo(BOTH);
    }
  }

  @Test
  void migrationFollowsALogElsewhereOnlyIfItIsNamed() throws Exception {
    write(options -> options.setWalDir(elsewhere.toString()));
    Path store = directory.resolve("store");
    assertThatThrownBy(() -> Migration.importFromRocksDB(db, store))
        .isInstanceOf(OgiveException.class)
        .hasMessageContainingAll(elsewhere.toString(), "walDir");

    Migration.importFromRocksDB(db, elsewhere, store, StoreOptions.defaults(), progress -> {});
    assertThat(ogive("scan", store).ok().out()).isEqualTo(BOTH);
  }

  @Test
  void aLogThatHasGoneIsNotIgnored() throws Exception {
    write(options -> options.setWalDir(elsewhere.toString()));
    Path moved = Files.move(elsewhere, directory.resolve("moved"));
    for (String command : COMMANDS) {
      assertThat(run(command).ends(2).err()).contains("no log is there");
    }
    assertThat(ogive("scan", db, "--wal_dir", elsewhere).ends(2).err()).contains("does not exist");

    ogive("put", db, "x", "3", "--wal_dir", moved).ok();
    assertThat(OptionsFile.latestPath(db)).content().contains("wal_dir=" + moved + "\n");
    assertThat(ogive("scan", db, "--wal_dir", moved).ok().out()).isEqualTo(BOTH + "x : 3\n");
    assertThat(elsewhere).doesNotExist();
  }

  @Test
  void aLogFromBeforeWalDirWasSetIsNotTakenForTheLog() throws Exception {
    write(options -> options);
    write(options -> options.setWalDir(elsewhere.toString()));
    assertThat(Samples.files(db, ".log")).isNotEmpty();
    assertThat(ogive("scan", db).ends(2).err()).contains("and another outside it");
  }

  @Test
  void aLogInASubdirectoryGoesWithItsDatabase() throws Exception {
    Files.createDirectory(db);
    write(options -> options.setWalDir(db.resolve("wal").toString()));
    assertThat(ogive("scan", db).ok().out()).isEqualTo(BOTH);
    Path copy = Samples.copy(db, directory.resolve("copy"));
    Map<Path, String> before = Samples.fingerprint(db);

    ogive("put", copy, "x", "3").ok();
    assertThat(ogive("scan", copy).ok().out()).isEqualTo(BOTH + "x : 3\n");
    assertThat(Samples.fingerprint(db)).isEqualTo(before);
    Path moved = Files.move(db, directory.resolve("moved"));
    assertThat(ogive("scan", moved).ok().out()).isEqualTo(BOTH);
  }

  @Test
  void aSubdirectoryThatLinksOutIsElsewhere() throws Exception {
    Path wal = Files.createDirectory(db).resolve("wal");
    Files.createSymbolicLink(wal, Files.createDirectory(elsewhere));
    write(options -> options.setWalDir(wal.toString()));
    Path copy = Samples.copy(db, directory.resolve("copy"));
    for (Path path : List.of(db, copy)) {
      assertThat(ogive("compact", path).ends(2).err()).contains("--wal_dir");
    }
  }

  @Test
  void theDirectoryOfMessagesIsLeftAlone() throws Exception {
    write(options -> options.setDbLogDir(elsewhere.toString()));
    Map<Path, String> before = Samples.fingerprint(elsewhere);
    COMMANDS.forEach(command -> run(command).ok());
    assertThat(Samples.fingerprint(elsewhere)).isEqualTo(before);
  }

  @Test
  void tablesElsewhereAreMissedAloudEvenIfTheOwnerTurnedChecksOff() throws Exception {
    List<DbPath> paths = List.of(new DbPath(elsewhere, 1 << 30));
    write(options -> options.setDbPaths(paths).setParanoidChecks(false));
    Map<Path, String> before = Samples.fingerprint(elsewhere);
    COMMANDS.forEach(command -> run(command).ends(3));
    assertThat(ogive("scan", db).err()).contains("db_paths");
    assertThat(Samples.fingerprint(elsewhere)).isEqualTo(before);
  }

  @Test
  void aMissingTableIsDamageWhateverTheOwnersOptions() throws Exception {
    write(options -> options.setMaxOpenFiles(20).setParanoidChecks(false));
    Path options = OptionsFile.latestPath(db);
    Files.writeString(
        options,
        Files.readString(options)
            .replace("best_efforts_recovery=false", "best_efforts_recovery=true"));
    Path table = Samples.files(db, ".sst").get(0);
    Files.delete(table);

    assertThat(ogive("verify", db).ends(3).out()).contains(table.getFileName().toString());
    ogive("import", db, directory.resolve("store")).ends(3);
  }

  @Test
  void writingDoesNotCutOffADamagedLog() throws Exception {
    write(options -> options);
    Path log = Samples.files(db, ".log").get(0);
    Samples.flip(log, 22);
    byte[] damaged = Files.readAllBytes(log);

    ogive("put", db, "x", "3").ends(3);
    assertThat(log).hasBinaryContent(damaged);
  }

  @Test
  void readingLeavesFilesThatRocksDbWouldClearAway() throws Exception {
    write(options -> options);
    for (String name : List.of("000002.sst.trash", "000003.log.trash", "000090.sst", "1.dbtmp")) {
      Files.createFile(db.resolve(name));
    }
    Map<Path, String> before = Samples.fingerprint(db);
    COMMANDS.subList(0, COMMANDS.indexOf("put % logged 2")).forEach(command -> run(command).ok());
    assertThat(Samples.fingerprint(db)).isEqualTo(before);
  }

  @Test
  void writingStaysWithItsDatabaseWhenALinkIsPointedElsewhere() throws Exception {
    write(options -> options);
    Map<Path, String> before = Samples.fingerprint(Samples.copy(db, elsewhere));
    Path current = Files.createSymbolicLink(directory.resolve("current"), db);
    try (Editor editor = Editor.open(current, false, new RocksOpener(Terminal.ofProcess(), null))) {
      Files.delete(current);
      Files.createSymbolicLink(current, elsewhere);
      editor.put("default", bytes("x"), bytes("3"));
      editor.compact("default");
    }
    assertThat(Samples.fingerprint(elsewhere)).isEqualTo(before);
    assertThat(ogive("scan", db).ok().out()).isEqualTo(BOTH + "x : 3\n");
  }

  @Test
  void theFlagIsRefusedForAStore() {
    Path store = Samples.store(directory.resolve("store"), Samples.items(1));
    assertThat(ogive("scan", store, "--wal_dir", store).ends(2).err()).contains("RocksDB");
  }
}
