package dev.ogive.cli.command;

import dev.ogive.cli.repair.Verification;
import dev.ogive.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Check every checksum and the order, and that model and filter find every key.",
    footer = {"", "Example:", "  ogive verify shop || ogive salvage shop shop-rescued"})
final class VerifyCommand extends Subcommand {
  @Parameters(
      paramLabel = "PATH",
      description = "A store, a RocksDB directory, or a table of either.")
  Path path;

  @Mixin WalDirFlag walDir;

  @Override
  int run(Terminal terminal) throws IOException {
    return new Verification(terminal).verify(path, walDir.openerFor(path, terminal));
  }
}
