package dev.ogive.cli.command;

import dev.ogive.cli.demo.Demo;
import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Terminal;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Compare Ogive with RocksDB on real keys that ship with it.",
    footer = {"", "It works in a temporary directory, which it removes."})
final class DemoCommand extends Subcommand {
  private static final int MIN_KEYS = 1000;

  @Option(
      names = {"--max_keys", "--max-keys"},
      paramLabel = "N",
      description = "Use only the first keys.")
  int maxKeys = Integer.MAX_VALUE;

  @Override
  int run(Terminal terminal) throws IOException {
    if (maxKeys < MIN_KEYS) {
      throw new BadInputException("--max_keys must be at least " + MIN_KEYS);
    }
    new Demo(terminal, maxKeys).run();
    return ExitCode.OK;
  }
}
