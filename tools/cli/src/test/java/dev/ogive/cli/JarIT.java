package dev.ogive.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.cli.terminal.ExitCode;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs a copy of the finished jar, as a user would. */
class JarIT {
  private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  @TempDir static Path home;
  @TempDir Path directory;

  @BeforeAll
  static void copyJar() throws IOException {
    Files.copy(Path.of("target/ogive.jar"), home.resolve("ogive.jar"));
  }

  private Run run(String option, Object... arguments) throws Exception {
    Stream<Object> java =
        Stream.of(
            JAVA,
            option,
            "-Dsun.misc.unsafe.memory.access=allow",
            "-jar",
            home.resolve("ogive.jar"));
    return Run.process(
        directory, Map.of(), new byte[0], Stream.concat(java, Stream.of(arguments)).toArray());
  }

  @Test
  void theDemoNeedsNothingButTheJarAndLeavesNothing() throws Exception {
    Path temporary = Files.createDirectory(directory.resolve("tmp"));
    Run demo = run("-Djava.io.tmpdir=" + temporary, "demo", "--max_keys=2000").ok();
    assertThat(demo.out()).contains("DB-IP.com", "right value for every key");
    assertThat(demo.err()).isEmpty();
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void ogivesOwnFilesNeedNeitherRocksDbNorChronicle() throws Exception {
    Files.writeString(directory.resolve("a.csv"), "k,v\na,1\n");
    for (String command :
        List.of("load store a.csv", "inspect store --html a.html", "verify store", "dump store")) {
      assertThat(run("-verbose:class", (Object[]) command.split(" ")).ok().out())
          .contains("dev.ogive.cli.Main")
          .doesNotContain("org.rocksdb.NativeLibraryLoader", "net.openhft");
    }
  }

  @Test
  @Tag("slow")
  void inputLargerThanTheHeapLoads() throws Exception {
    int rows = 150_000;
    String padding = "x".repeat(500);
    try (Writer out = Files.newBufferedWriter(directory.resolve("big.csv"))) {
      out.write("id,value\n");
      for (long row = 0; row < rows; row++) {
        out.write(row * 7919 % 140_000 + "," + row + padding + "\n");
      }
    }
    Run load = run("-Xmx64m", "load", "store", "big.csv", "--key-type=u64").ok();
    assertThat(load.out()).contains("140,000 keys", "10,000 rows repeated");
    assertThat(load.err().lines()).hasSize(1);
    assertThat(Run.ogive("get", directory.resolve("store"), "7919", "--key-type=u64").out())
        .isEqualTo(140_001 + padding + "\n");
    assertThat(Samples.files(directory.resolve("store"), "")).noneMatch(Files::isDirectory);
  }

  @Test
  void aClosedPipeEndsQuietly() throws Exception {
    Path store = Samples.store(directory.resolve("store"), Samples.items(40_000));
    Process scan =
        new ProcessBuilder(Run.strings(JAVA, "-jar", home.resolve("ogive.jar"), "scan", store))
            .start();
    assertThat(scan.getInputStream().readNBytes(9)).asString().isEqualTo("item00000");
    scan.getInputStream().close();
    assertThat(new String(scan.getErrorStream().readAllBytes(), UTF_8))
        .doesNotContain("ogive", "Exception");
    assertThat(scan.waitFor()).isEqualTo(ExitCode.CLOSED_PIPE);
  }
}
