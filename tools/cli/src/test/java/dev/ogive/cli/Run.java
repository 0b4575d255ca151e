package dev.ogive.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.cli.command.Ogive;
import dev.ogive.cli.terminal.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** One command, run in this JVM. */
record Run(int exitCode, byte[] bytes, String err) {
  static Run ogive(Object... arguments) {
    return piped(new byte[0], arguments);
  }

  static Run piped(byte[] input, Object... arguments) {
    return run(input, false, arguments);
  }

  static Run onScreen(Object... arguments) {
    return run(new byte[0], true, arguments);
  }

  private static Run run(byte[] input, boolean screen, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal = new Terminal(new ByteArrayInputStream(input), out, err, screen, screen);
    int exitCode = Ogive.run(terminal, strings(arguments));
    return new Run(exitCode, out.toByteArray(), err.toString(UTF_8));
  }

  static String[] strings(Object... arguments) {
    return Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
  }

  /** Runs another program. Its streams go through files in {@code scratch}. */
  static Run process(Path scratch, Map<String, String> environment, byte[] input, Object... command)
      throws IOException, InterruptedException {
    Path in = Files.write(scratch.resolve("stdin"), input);
    Path out = scratch.resolve("stdout");
    Path err = scratch.resolve("stderr");
    ProcessBuilder builder = new ProcessBuilder(strings(command)).directory(scratch.toFile());
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    builder.environment().putAll(environment);
    Process process =
        builder
            .redirectInput(in.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    if (!process.waitFor(5, TimeUnit.MINUTES)) {
      process.destroyForcibly();
      throw new AssertionError(builder.command() + " hangs");
    }
    return new Run(process.exitValue(), Files.readAllBytes(out), Files.readString(err, ISO_8859_1));
  }

  String out() {
    return new String(bytes, UTF_8);
  }

  Run ends(int expected) {
    assertThat(exitCode).as("exit code, after:%n%s%s", out(), err).isEqualTo(expected);
    return this;
  }

  Run ok() {
    return ends(0);
  }
}
