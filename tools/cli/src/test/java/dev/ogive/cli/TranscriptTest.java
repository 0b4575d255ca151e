package dev.ogive.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.TableOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Replays the sessions in src/test/resources/transcripts. A line with "$" is a command, in which
 * "@" stands for the test's directory. Standard error is marked "!", and an exit code "?". In
 * expected output, "…" stands for whatever depends on the file formats' tuning.
 */
class TranscriptTest {
  private static final Path TRANSCRIPTS = Path.of("src/test/resources/transcripts");
  private static final Pattern WORD = Pattern.compile("'([^']*)'|\\S+");

  @TempDir Path directory;

  static List<Path> transcripts() throws IOException {
    return Samples.files(TRANSCRIPTS, ".txt");
  }

  @BeforeEach
  void makeSamples() throws Exception {
    Files.writeString(
        directory.resolve("shop.csv"),
        "sku,name,price\nb2,mug,4\na1,kettle,30\nb1,cup,3\nc1,pan,25\nb2,beaker,5\n");
    Files.writeString(directory.resolve("numbers.txt"), "5\n-7\n9223372036854775807\n0\n");
    Samples.table(directory.resolve("items.sst"), Samples.items(2000), TableOptions.defaults());
    Files.copy(
        Samples.rocksDb(directory.resolve("rocks"), Samples.items(2000)),
        directory.resolve("rocks.sst"));
    Samples.flip(
        Files.copy(directory.resolve("items.sst"), directory.resolve("damaged.sst")), 20_000);
  }

  @ParameterizedTest
  @MethodSource("transcripts")
  void printsWhatTheTranscriptSays(Path transcript) throws IOException {
    List<String> expected = Files.readAllLines(transcript);
    List<String> actual = new ArrayList<>();
    expected.stream().filter(line -> line.startsWith("$ ")).forEach(line -> replay(line, actual));
    Files.write(
        Files.createDirectories(Path.of("target/transcripts")).resolve(transcript.getFileName()),
        actual);
    for (int i = 0; i < Math.min(expected.size(), actual.size()); i++) {
      if (matches(expected.get(i), actual.get(i))) {
        actual.set(i, expected.get(i));
      }
    }
    assertThat(String.join("\n", actual)).isEqualTo(String.join("\n", expected));
  }

  private void replay(String line, List<String> output) {
    Object[] arguments =
        WORD.matcher(line)
            .results()
            .skip(2)
            .map(
                word ->
                    word.group(1) != null
                        ? word.group(1)
                        : word.group().replace("@", directory + "/"))
            .toArray();
    Run run = Run.ogive(arguments);
    output.add(line);
    Stream.concat(run.err().lines().map(text -> "! " + text), run.out().lines())
        .forEach(text -> output.add(text.replace(directory + "/", "").stripTrailing()));
    if (run.exitCode() != 0) {
      output.add("? " + run.exitCode());
    }
  }

  private static boolean matches(String expected, String actual) {
    String pattern = Pattern.quote(expected.replaceAll(" +", " ")).replace("…", "\\E.+\\Q");
    return expected.contains("…") && actual.replaceAll(" +", " ").matches(pattern);
  }

  @Test
  void everyCommandIsInATranscriptAndInTheManual() throws IOException {
    StringBuilder sessions = new StringBuilder();
    for (Path transcript : transcripts()) {
      sessions.append(Files.readString(transcript));
    }
    String manual = Files.readString(Path.of("../../docs/cli.md"));
    List<String> commands =
        Pattern.compile("(?m)^  ([a-z]+)  +[A-Z]")
            .matcher(Run.ogive("--help").out())
            .results()
            .map(it -> it.group(1))
            .toList();
    assertThat(commands).hasSize(17);
    for (String command : commands) {
      assertThat(sessions).contains("$ ogive " + command);
      assertThat(manual).contains("`" + command);
      Pattern.compile("--[a-z_-]+")
          .matcher(Run.ogive(command, "--help").ok().out())
          .results()
          .forEach(
              flag ->
                  assertThat(manual.replace('_', '-')).contains(flag.group().replace('_', '-')));
    }
  }
}
