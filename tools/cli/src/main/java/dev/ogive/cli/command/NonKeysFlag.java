package dev.ogive.cli.command;

import dev.ogive.cli.load.InputFile;
import dev.ogive.cli.load.InputSettings;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.DataType;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A sample of keys that get looked up and are absent. */
final class NonKeysFlag {
  @Option(
      names = {"--non_keys", "--non-keys"},
      paramLabel = "FILE",
      description = "Absent keys that get looked up, one a line, for the filter to learn from.")
  @Nullable String file;

  List<byte[]> read(Terminal terminal, @Nullable DataType type, @Nullable Charset encoding) {
    return file == null
        ? List.of()
        : new InputFile(terminal, file, InputSettings.ofKeys(type, encoding)).sampleKeys();
  }
}
