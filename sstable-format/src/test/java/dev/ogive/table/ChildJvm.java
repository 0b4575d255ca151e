package dev.ogive.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs a test's main class in a JVM of its own, for what could crash or hang this one. */
public final class ChildJvm {
  private ChildJvm() {}

  /** The home of this JVM, and of the other one that the build names. */
  public static Stream<String> homes() {
    return Stream.of(System.getProperty("java.home"), System.getProperty("ogive.test.otherJdk", ""))
        .filter(home -> !home.isEmpty());
  }

  /** Asserts that the program ends normally and prints nothing. It runs in {@code directory}. */
  public static void run(String home, String flag, Path directory, Class<?> main, String... args)
      throws IOException, InterruptedException {
    String classPath =
        String.join(
            System.getProperty("path.separator"),
            System.getProperty("jdk.module.path", ""),
            System.getProperty("java.class.path"));
    List<String> command = new ArrayList<>();
    command.add(Path.of(home, "bin", "java").toString());
    command.addAll(List.of(flag.split(" ", -1)));
    command.addAll(List.of("-cp", classPath, main.getName()));
    command.addAll(List.of(args));
    Path output = Files.createTempFile(directory, "output", ".txt");
    Process child =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(child.waitFor(5, TimeUnit.MINUTES)).as("the child JVM ended").isTrue();
      assertThat(Files.readString(output)).isEmpty();
      assertThat(child.exitValue()).isZero();
    } finally {
      child.destroyForcibly();
    }
  }
}
