package dev.ogive.cli;

import static dev.ogive.cli.Run.ogive;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.cli.data.WorkDirectory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Neither an output nor the place where it is built may cost a file that was there before. */
class OutputsTest {
  private static final Map<byte[], byte[]> ITEMS = Samples.items(20);

  @TempDir Path directory;
  private Path store;
  private Path rocks;
  private Path out;

  @BeforeEach
  void writeSources() throws Exception {
    store = Samples.store(directory.resolve("store"), ITEMS);
    rocks = Samples.rocksDb(directory.resolve("rocks"), ITEMS).getParent();
    out = directory.resolve("out");
  }

  private Path preciousFileIn(String folder) throws Exception {
    return Files.writeString(
        Files.createDirectories(directory.resolve(folder)).resolve("precious"), "mine");
  }

  @Test
  void aCheckpointSparesTheDirectoryThatRocksDbWouldBuildItIn() throws Exception {
    Path precious = preciousFileIn("out.tmp");
    ogive("checkpoint", rocks, out).ok();
    assertThat(precious).hasContent("mine");
    Samples.assertHolds(out, ITEMS);

    Path source = Files.move(rocks, directory.resolve("next.tmp"));
    ogive("checkpoint", source, directory.resolve("next")).ok();
    Samples.assertHolds(source, ITEMS);
  }

  @Test
  void aCheckpointOfRocksDbGoesIntoANewVolume() throws Exception {
    Path precious = preciousFileIn("out/lost+found");
    ogive("checkpoint", rocks, out).ok();
    Samples.assertHolds(out, ITEMS);
    assertThat(precious).exists();
    assertThat(out).isDirectoryNotContaining("glob:**/.ogive-*");
  }

  @Test
  void importAndExportSpareADirectoryThatIsNamedLikeTheirOwn() throws Exception {
    Path precious = preciousFileIn("out.ogive-partial/database");
    assertThat(ogive("import", rocks, out).ends(2).err()).contains("holds other files");
    assertThat(ogive("export", store, out).ends(2).err()).contains("holds other files");
    assertThat(precious).hasContent("mine");
  }

  @Test
  void noLinkLeadsAnOutputIntoItsSource() throws Exception {
    for (String command : List.of("checkpoint", "salvage", "export", "import")) {
      Path source = command.equals("import") ? rocks : store;
      Path inner = Files.createDirectories(source.resolve(".inner"));
      Path link = Files.createSymbolicLink(directory.resolve(command), inner);
      Path dangling = Files.createSymbolicLink(Path.of(link + "-new"), source.resolve("new"));
      Map<Path, String> before = Samples.fingerprint(source);
      for (Path target : List.of(link, link.resolve("../new"), dangling)) {
        assertThat(ogive(command, source, target).ends(2).err()).contains("lies inside");
      }
      assertThat(Samples.fingerprint(source)).isEqualTo(before);
    }
  }

  @Test
  void reportsAndOptionsNeverReplaceOrJoinAnEnginesFiles() throws Exception {
    for (Path source : List.of(store, rocks)) {
      Path table = Samples.files(source, ".sst").get(0);
      Path link = Files.createSymbolicLink(Path.of(source + ".html"), table);
      Map<Path, String> before = Samples.fingerprint(source);
      for (Path file : List.of(source.resolve("LOCK"), source.resolve("000099.log"), link)) {
        ogive("inspect", source, "--html", file).ends(2);
        ogive("tune", source, "--save", file).ends(2);
      }
      ogive("inspect", table, "--html", link).ends(2);
      assertThat(Samples.fingerprint(source)).isEqualTo(before);
      ogive("inspect", source, "--html", source.resolve("report.html")).ok();
    }
  }

  @Test
  void aFileOfKeysIsNotOverwritten() throws Exception {
    Path keys = Files.writeString(directory.resolve("keys.html"), "#a\n#b\n");
    ogive("tune", keys, "--save", keys).ends(2);
    ogive("inspect", store, "--non-keys", keys, "--html", keys).ends(2);
    assertThat(keys).hasContent("#a\n#b\n");
  }

  @Test
  void onlyWhatAKilledCommandLeftIsClearedAway() throws Exception {
    Path stranger = preciousFileIn(".ogive-scratch-999999991-1");
    Path killed = preciousFileIn(".ogive-scratch-999999992-1").getParent();
    Path holdsInput = preciousFileIn(".ogive-scratch-999999993-1").getParent();
    Files.createFile(killed.resolve("ogive-command.lock"));
    Files.createFile(holdsInput.resolve("ogive-command.lock"));
    Files.createSymbolicLink(killed.resolve("link"), store);

    ogive("salvage", Files.move(rocks, holdsInput.resolve("rocks")), out).ok();
    assertThat(killed).doesNotExist();
    assertThat(stranger).exists();
    assertThat(holdsInput.resolve("rocks/CURRENT")).exists();
    Samples.assertHolds(store, ITEMS);
  }

  /** The process in the name may be in another container, where this one cannot see it. */
  @Test
  void aRunningCommandKeepsItsFiles() throws Exception {
    Path running = preciousFileIn(".ogive-scratch-999999991-1");
    Path lock = Files.createFile(running.resolveSibling("ogive-command.lock"));
    try (WorkDirectory own = WorkDirectory.in(Files.createDirectory(out), null);
        FileChannel held = FileChannel.open(lock, StandardOpenOption.WRITE)) {
      held.lock();
      for (Path parent : List.of(directory, out)) {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        String classPath = System.getProperty("java.class.path");
        Object[] command = {
          java, "-cp", classPath, Main.class.getName(), "salvage", store, parent.resolve("copy")
        };
        Run.process(directory, Map.of(), new byte[0], command).ok();
      }
      assertThat(running).exists();
      assertThat(own.path()).exists();
    }
  }

  @Test
  void aDirectoryOfAnApplicationsOwnLogsIsNotMadeAStore() throws Exception {
    Path log = Files.writeString(Files.createDirectory(out).resolve("000001.log"), "started\n");
    Path rows = Files.writeString(directory.resolve("rows.txt"), "a\n");
    assertThat(ogive("put", out, "k", "v", "--create_if_missing").exitCode()).isNotZero();
    assertThat(ogive("load", out, rows).exitCode()).isNotZero();
    assertThat(log).hasContent("started\n");
  }
}
