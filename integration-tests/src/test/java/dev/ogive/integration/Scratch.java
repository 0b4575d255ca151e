package dev.ogive.integration;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary directory for runs that also happen outside JUnit. */
public final class Scratch implements AutoCloseable {
  private final Path root;
  private int names;

  public Scratch() {
    try {
      root = Files.createTempDirectory("ogive");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A path that does not exist yet. */
  public Path next() {
    return root.resolve(Integer.toString(names++));
  }

  @Override
  public void close() {
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
