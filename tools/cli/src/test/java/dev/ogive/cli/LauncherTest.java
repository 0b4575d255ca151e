package dev.ogive.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.cli.terminal.ExitCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher in a skeleton of the project, with scripts in place of Maven and Java. */
@org.junit.jupiter.api.condition.DisabledOnOs(org.junit.jupiter.api.condition.OS.WINDOWS)
class LauncherTest {
  @TempDir Path directory;
  private Path root;

  @BeforeEach
  void makeSkeleton() throws IOException {
    root = Files.createDirectories(directory.toRealPath().resolve("my project"));
    Files.createDirectories(root.resolve("tools/cli/src/main"));
    Files.copy(Path.of("../../ogive"), root.resolve("ogive"), StandardCopyOption.COPY_ATTRIBUTES);
    script("jdk/bin/java", "printf '[%s]' \"$@\"");
    script(
        "bin/mvn",
        "echo \"$*\" >> builds; touch tools/cli/target/ogive.jar; echo noise; test ! -e broken");
    Files.createSymbolicLink(directory.resolve("near"), Path.of("my project/ogive"));
    Files.createSymbolicLink(directory.resolve("bin/ogive"), Path.of("../near"));
  }

  private void script(String name, String body) throws IOException {
    Path script = directory.resolve(name);
    Files.createDirectories(script.getParent());
    assertThat(Files.writeString(script, "#!/bin/sh\n" + body + "\n").toFile().setExecutable(true))
        .isTrue();
  }

  private Run launch() throws Exception {
    return launch(directory.resolve("bin") + ":" + System.getenv("PATH"));
  }

  private Run launch(String path) throws Exception {
    Map<String, String> environment =
        Map.of(
            "PATH",
            path,
            "JAVA_HOME",
            directory.resolve("jdk").toString(),
            "JAVA_OPTS",
            "-Xmx1g *");
    return Run.process(
        directory, environment, new byte[0], directory.resolve("bin/ogive"), "get", "a b", "");
  }

  @Test
  void buildsOnFirstUseAndWhenASourceIsNewer() throws Exception {
    Path jar = root.resolve("tools/cli/target/ogive.jar");
    assertThat(launch().ok().out())
        .endsWith("[-Xmx1g][*][-jar][" + jar + "][get][a b][]")
        .doesNotContain("noise");
    assertThat(launch().ok().err()).isEmpty();
    assertThat(Files.readAllLines(root.resolve("builds")))
        .singleElement()
        .asString()
        .contains("-Dquick -DskipTests");
    Path source = Files.createFile(root.resolve("tools/cli/src/main/New.java"));
    Files.setLastModifiedTime(source, FileTime.fromMillis(System.currentTimeMillis() + 60_000));
    launch().ok();
    assertThat(Files.readAllLines(root.resolve("builds"))).hasSize(2);
  }

  @Test
  void buildsWithTheWrapperWhereThereIsNoMaven() throws Exception {
    Files.move(directory.resolve("bin/mvn"), root.resolve("mvnw"));
    for (String tool : "bash dirname find head ln mkdir readlink rm tail touch".split(" ")) {
      script(
          "bin/" + tool,
          "exec $(PATH='" + System.getenv("PATH") + "' command -v " + tool + ") \"$@\"");
    }
    launch(directory.resolve("bin").toString()).ok();
    assertThat(Files.readAllLines(root.resolve("builds"))).hasSize(1);
  }

  @Test
  void aJarFromAFailedBuildIsNeverRun() throws Exception {
    Files.createFile(root.resolve("broken"));
    assertThat(launch().ends(ExitCode.FAILED).err()).contains("noise", "the build failed");
    assertThat(launch().ends(ExitCode.FAILED).out()).isEmpty();
    Files.delete(root.resolve("broken"));
    launch().ok();
  }
}
