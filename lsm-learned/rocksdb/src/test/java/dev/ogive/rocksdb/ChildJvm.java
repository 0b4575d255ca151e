package dev.ogive.rocksdb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs a test program in a JVM of its own, on a chosen release of rocksdbjni. */
public final class ChildJvm {
  /** The release that the module is built with. */
  public static final String CURRENT = "11.8.1";

  private ChildJvm() {}

  /** This JVM's class path, with the given release in place of the current one. */
  static String classPath(String release) {
    String classPath = System.getProperty("java.class.path");
    if (!release.equals(CURRENT)) {
      Path jar = Path.of(System.getProperty("rocksdb.releases"), "rocksdbjni-" + release + ".jar");
      assertThat(jar).exists();
      classPath =
          Stream.of(classPath.split(File.pathSeparator))
              .map(entry -> entry.matches(".*rocksdbjni-[^/]*\\.jar") ? jar.toString() : entry)
              .collect(Collectors.joining(File.pathSeparator));
      assertThat(classPath).contains(jar.toString());
    }
    return classPath;
  }

  /** The native library is unpacked into {@code scratch}, since a killed JVM leaves it behind. */
  public static Process start(String release, Path scratch, Class<?> main, Object... arguments)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-ea", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(
        List.of("-Djava.io.tmpdir=" + scratch, "-cp", classPath(release), main.getName()));
    Stream.of(arguments).map(String::valueOf).forEach(command::add);
    return new ProcessBuilder(command).redirectErrorStream(true).start();
  }

  /** Returns what the program printed, and fails unless it ended well. */
  public static String run(String release, Path scratch, Class<?> main, Object... arguments)
      throws IOException, InterruptedException {
    Process process = start(release, scratch, main, arguments);
    try {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.waitFor()).as(output).isZero();
      return output;
    } finally {
      process.destroyForcibly();
    }
  }
}
