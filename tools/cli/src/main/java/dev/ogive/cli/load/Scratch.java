package dev.ogive.cli.load;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A directory for files on their way. It is removed at close, or if the JVM is told to stop. */
public final class Scratch implements AutoCloseable {
  private static final String PREFIX = ".ogive-scratch-";
  private static final Pattern NAME =
      Pattern.compile(Pattern.quote(PREFIX) + "([0-9]{1,18})-[0-9]+");

  private final Path path;
  private final Thread hook = new Thread(this::remove, "ogive-cleanup");

  /** Also clears away what killed commands left in {@code parent}. */
  public Scratch(Path parent) throws IOException {
    path = Files.createTempDirectory(parent, PREFIX + ProcessHandle.current().pid() + "-");
    Runtime.getRuntime().addShutdownHook(hook);
    try (DirectoryStream<Path> siblings = Files.newDirectoryStream(parent, PREFIX + "*")) {
      for (Path sibling : siblings) {
        Matcher name = NAME.matcher(sibling.getFileName().toString());
        if (name.matches() && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()) {
          remove(sibling.toFile());
        }
      }
    }
  }

  public Path path() {
    return path;
  }

  private void remove() {
    remove(path.toFile());
  }

  /** What cannot be removed now is left for the next command. */
  private static void remove(File file) {
    File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
    if (children != null) {
      Arrays.stream(children).forEach(Scratch::remove);
    }
    if (!file.delete()) {
      System.getLogger("dev.ogive").log(System.Logger.Level.DEBUG, "cannot delete " + file);
    }
  }

  @Override
  public void close() {
    remove();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException stopping) {
      remove();
    }
  }
}
