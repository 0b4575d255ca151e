package dev.ogive.rocksdb;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A JDK and a release of rocksdbjni, on which to run a program that could crash or hang. */
record Platform(String javaHome, String release) {
  static final Platform OWN = new Platform(System.getProperty("java.home"), ChildJvm.CURRENT);

  /** Each JDK that the build names, with the newest and the oldest supported release. */
  static Stream<Platform> all() {
    return dev.ogive.table.ChildJvm.homes()
        .flatMap(
            home -> Stream.of(new Platform(home, ChildJvm.CURRENT), new Platform(home, "9.7.3")));
  }

  /** Asserts that the program ends well and prints nothing. */
  void run(Path scratch, String heap, Class<?> main, String... arguments) throws Exception {
    Path directory = Files.createTempDirectory(scratch, "run");
    awaitSilentEnd(start(directory, heap, main, arguments), directory, 0);
  }

  /** The program runs in {@code directory}, and in the C locale, as in a bare container. */
  Process start(Path directory, String heap, Class<?> main, String... arguments)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(javaHome, "bin", "java").toString());
    command.addAll(List.of("-ea", "-Xmx" + heap, "-XX:+ExitOnOutOfMemoryError"));
    command.add("--enable-native-access=ALL-UNNAMED"); // Java 24 and later warn of RocksJava.
    command.add("-Djava.io.tmpdir=" + directory);
    command.addAll(List.of("-cp", ChildJvm.classPath(release), main.getName()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
    builder.environment().put("LC_ALL", "C");
    return builder
        .redirectErrorStream(true)
        .redirectOutput(directory.resolve("output.txt").toFile())
        .start();
  }

  static void awaitSilentEnd(Process child, Path directory, int status) throws Exception {
    try {
      boolean ended = child.waitFor(10, TimeUnit.MINUTES);
      assertThat(Files.readString(directory.resolve("output.txt"))).isEmpty();
      assertThat(ended).as("the child JVM ended").isTrue();
      assertThat(child.exitValue()).isEqualTo(status);
    } finally {
      child.destroyForcibly();
    }
  }
}
