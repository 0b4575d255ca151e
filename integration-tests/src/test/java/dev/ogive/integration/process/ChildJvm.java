package dev.ogive.integration.process;

import java.nio.file.Path;
import java.util.List;

/** Commands for the JDK that runs the tests. */
final class ChildJvm {
  private ChildJvm() {}

  /** Leaves out options from the environment, which the JVM would announce on stderr. */
  static ProcessBuilder with(String... arguments) {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    ProcessBuilder builder = new ProcessBuilder(java.toString());
    builder.command().addAll(List.of(arguments));
    List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
        .forEach(builder.environment()::remove);
    return builder;
  }
}
