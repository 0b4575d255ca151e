package dev.ogive.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    description = "Print a completion script for bash and zsh.",
    footer = {"", "Example:", "  source <(ogive completion)"})
final class CompletionCommand extends Subcommand {
  @Override
  int run(Terminal terminal) {
    terminal.write(AutoComplete.bash("ogive", ogive.spec.commandLine()).getBytes(UTF_8));
    return ExitCode.OK;
  }
}
