package dev.ogive.compatibility.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** The fixtures that one release wrote, with a list of their checksums. */
public record FixtureSet(Path directory) {
  private static final Path HOME = Path.of("fixtures");
  private static final String SUMS = "SHA256SUMS";

  public static FixtureSet named(String name) {
    if (!name.matches("v[0-9]+")) {
      throw new IllegalArgumentException("A set is named v and a number, not " + name);
    }
    return new FixtureSet(HOME.resolve(name));
  }

  /** Oldest first. */
  static List<FixtureSet> all() {
    List<FixtureSet> sets = new ArrayList<>(List.of(named("v1")));
    while (Files.exists(named("v" + (sets.size() + 1)).directory)) {
      sets.add(named("v" + (sets.size() + 1)));
    }
    return sets;
  }

  /** Changes nothing unless every fixture passes its own check. */
  public void write(boolean overwrite) throws Exception {
    if (Files.exists(directory) && !overwrite) {
      throw new IllegalArgumentException(
          directory
              + " exists, and a released set never changes. Name the next set or, if this one was"
              + " never released, give --overwrite.");
    }
    Path scratch = Files.createTempDirectory(Path.of("target"), "fixtures");
    FixtureSet fresh = new FixtureSet(Files.createDirectory(scratch.resolve("set")));
    for (Fixture fixture : Fixture.all()) {
      fixture.write(fresh.directory.resolve(fixture.name()));
      try {
        fixture.check(fresh.copy(fixture, scratch));
      } catch (AssertionError e) {
        throw new AssertionError(fixture.name() + " is not what it should be", e);
      }
    }
    Files.writeString(fresh.directory.resolve(SUMS), String.join("\n", fresh.presentSums()) + "\n");
    delete(directory);
    Files.createDirectories(directory.getParent());
    Files.move(fresh.directory, directory);
    delete(scratch);
  }

  boolean has(Fixture fixture) {
    return Files.exists(directory.resolve(fixture.name()));
  }

  Path copy(Fixture fixture, Path into) throws IOException {
    for (Path file : filesIn(directory.resolve(fixture.name()))) {
      Path copy = into.resolve(directory.relativize(file));
      Files.createDirectories(copy.getParent());
      Files.copy(file, copy);
    }
    return into.resolve(fixture.name());
  }

  List<String> recordedSums() throws IOException {
    return Files.readAllLines(directory.resolve(SUMS));
  }

  /** As sha256sum prints them. */
  List<String> presentSums() throws IOException, NoSuchAlgorithmException {
    List<String> lines = new ArrayList<>();
    for (Path file : filesIn(directory)) {
      if (!file.endsWith(SUMS)) {
        byte[] sum = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
        String name = directory.relativize(file).toString().replace('\\', '/');
        lines.add(HexFormat.of().formatHex(sum) + "  " + name);
      }
    }
    return lines;
  }

  static List<Path> filesIn(Path root) throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      return paths.filter(Files::isRegularFile).sorted().toList();
    }
  }

  static void delete(Path root) throws IOException {
    if (Files.exists(root)) {
      try (Stream<Path> paths = Files.walk(root)) {
        for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }
}
