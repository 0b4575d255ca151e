package dev.ogive.cli;

import static dev.ogive.cli.Run.ogive;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.rocksdb.Migration;
import dev.ogive.rocksdb.internal.directory.OptionsFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Copies of a directory of RocksDB 6.20, whose OPTIONS file names the original as wal_dir. */
class CopiedRocksDbTest {
  private static final String COPIED = "flushed : 1\nlogged : 2\n";

  @TempDir static Path shared;
  private static Path live;
  private static Map<Path, String> liveBefore;

  @TempDir Path directory;
  private Path copy;

  @BeforeAll
  static void runTheServiceAndCopyIt() throws Exception {
    live = shared.resolve("live");
    String checkpoint = shared.resolve("checkpoint").toString();
    OldRocksDb.run(shared, live, "flushed=1", checkpoint, "logged=2");
    Samples.copy(live, shared.resolve("copy"));
    OldRocksDb.run(shared, live, "later=3", "flush", "latest=4");
    assertThat(OptionsFile.latestPath(live)).content().contains("wal_dir=" + live + "\n");
    liveBefore = Samples.fingerprint(live);
  }

  @BeforeEach
  void takeACopy() throws Exception {
    copy = Samples.copy(shared.resolve("copy"), directory.resolve("copy"));
  }

  @AfterEach
  void theOriginalIsUntouched() throws Exception {
    assertThat(Samples.fingerprint(live)).isEqualTo(liveBefore);
  }

  @ParameterizedTest
  @ValueSource(strings = {"put % logged 2", "delete % absent", "compact %", "checkpoint % %-out"})
  void writingChangesOnlyTheCopy(String command) throws Exception {
    ogive((Object[]) command.replace("%", copy.toString()).split(" ")).ok();

    Run scan = ogive("scan", copy).ok();
    assertThat(scan.out()).isEqualTo(COPIED);
    assertThat(scan.err()).as("the copy's OPTIONS file has been corrected").isEmpty();
  }

  @Test
  void theOldReleaseOpensWhatWasWrittenAndItsCheckpoint() throws Exception {
    Path checkpoint = directory.resolve("checkpoint");
    ogive("checkpoint", copy, checkpoint).ok();
    ogive("put", copy, "x", "5").ok();

    assertThat(OptionsFile.latestPath(checkpoint)).content().doesNotContain(live.toString());
    assertThat(OldRocksDb.run(directory, checkpoint, "scan")).isEqualTo(COPIED);
    assertThat(OldRocksDb.run(directory, copy, "scan")).isEqualTo(COPIED + "x : 5\n");
  }

  @Test
  void readingShowsTheCopysOwnDataAndSaysSo() throws Exception {
    Map<Path, String> before = Samples.fingerprint(copy);
    Run scan = ogive("scan", copy).ok();
    assertThat(scan.out()).isEqualTo(COPIED);
    assertThat(scan.err()).contains(live.toString(), "--wal_dir");
    ogive("get", copy, "latest").ends(1);
    assertThat(ogive("explain", copy, "latest").ok().out()).contains("Result: absent");

    ogive("import", copy, directory.resolve("imported")).ok();
    ogive("salvage", copy, directory.resolve("salvaged")).ok();
    Migration.importFromRocksDB(copy, directory.resolve("migrated"));
    for (String store : new String[] {"imported", "salvaged", "migrated"}) {
      assertThat(ogive("scan", directory.resolve(store)).ok().out()).isEqualTo(COPIED);
    }
    assertThat(Samples.fingerprint(copy)).isEqualTo(before);
  }

  @Test
  void theOriginalReadsWithoutAWarningThroughALinkToo() throws Exception {
    Run get = ogive("get", Files.createSymbolicLink(shared.resolve("current"), live), "latest");
    assertThat(get.ok().out()).isEqualTo("4\n");
    assertThat(get.err()).isEmpty();
  }

  @Test
  void aMovedDirectoryOpensAndItsOldPlaceStaysEmpty() throws Exception {
    Path first = directory.resolve("first");
    Path checkpoint = directory.resolve("checkpoint");
    OldRocksDb.run(directory, first, "flushed=1", checkpoint.toString(), "logged=2");
    Path moved = Files.move(first, directory.resolve("moved"));

    assertThat(ogive("scan", moved).ok().out()).isEqualTo(COPIED);
    ogive("verify", moved).ok();
    ogive("put", moved, "x", "5").ok();
    assertThat(ogive("scan", moved).ok().out()).isEqualTo(COPIED + "x : 5\n");

    // A checkpoint has no log, and looks like a database whose log has been lost.
    Run scan = ogive("scan", checkpoint).ok();
    assertThat(scan.out()).isEqualTo("flushed : 1\n");
    assertThat(scan.err()).contains("no log is there");
    assertThat(ogive("compact", checkpoint).ends(2).err()).contains("--wal_dir");
    ogive("compact", checkpoint, "--wal_dir", checkpoint).ok();
    assertThat(first).doesNotExist();
  }

  @Test
  void aCheckpointWithoutALogTakesNoneFromTheOriginal() throws Exception {
    Path checkpoint = Samples.copy(shared.resolve("checkpoint"), directory.resolve("checkpoint"));
    ogive("put", checkpoint, "x", "5").ok();
    assertThat(ogive("scan", checkpoint).ok().out()).isEqualTo("flushed : 1\nx : 5\n");
  }

  @Test
  void notEvenTheFlagWritesWithAnotherDatabasesLog() {
    assertThat(ogive("put", copy, "x", "5", "--wal_dir", live).ends(2).err())
        .contains("another database");
  }

  @Test
  void aCopyMadeOfLinksIsReadButNotWritten() throws Exception {
    Path links = Files.createDirectory(shared.resolve("links"));
    for (Path file : Samples.files(live, "")) {
      Files.createSymbolicLink(links.resolve(file.getFileName()), file);
    }
    ogive("get", links, "later").ok();
    assertThat(ogive("compact", links).ends(2).err()).contains("is a link to");
  }
}
