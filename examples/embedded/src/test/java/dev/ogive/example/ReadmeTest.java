package dev.ogive.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeTest {
  private static List<String> blocks(String language) throws IOException {
    return Pattern.compile("```" + language + "\\R(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(Path.of("../../README.md")))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private static String withoutIndents(String code) {
    return code.lines().map(String::strip).collect(joining("\n", "\n", "\n"));
  }

  /** This module's only dependency is the one that the README gives. */
  @Test
  void theFirstJavaBlockIsAProgramThatPrintsWhatTheReadmeShows(@TempDir Path directory)
      throws Exception {
    Files.writeString(directory.resolve("Hello.java"), blocks("java").get(0));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder command =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), "Hello.java");
    command.environment().remove("JAVA_TOOL_OPTIONS");
    Process program = command.directory(directory.toFile()).redirectErrorStream(true).start();

    assertThat(program.getInputStream()).asString(UTF_8).isEqualTo(blocks("text").get(0));
    assertThat(program.waitFor()).isZero();
  }

  @Test
  void theDependencyBlockNamesTheStoreOfThisRelease() throws IOException {
    String version =
        Files.readString(Path.of("pom.xml"))
            .replaceFirst("(?s).*?(<version>.*?</version>).*", "$1");
    assertThat(blocks("xml").get(0))
        .contains("<groupId>dev.ogive</groupId>", "<artifactId>ogive-store</artifactId>", version);
  }

  @Test
  void everyOtherJavaBlockIsWholeLinesOfAnExample() throws IOException {
    StringBuilder examples = new StringBuilder();
    for (String example : List.of("embedded", "rocksdb", "kafka-streams")) {
      try (Stream<Path> files = Files.walk(Path.of("..", example, "src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          examples.append(withoutIndents(Files.readString(file)));
        }
      }
    }
    List<String> snippets =
        blocks("java").stream().skip(1).map(ReadmeTest::withoutIndents).toList();

    assertThat(snippets).isNotEmpty();
    assertThat(snippets)
        .as("the README's snippets that are in no example")
        .filteredOn(snippet -> examples.indexOf(snippet) < 0)
        .isEmpty();
  }
}
