package dev.ogive.cli.command;

import dev.ogive.cli.repair.Salvage;
import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Progress;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Units;
import dev.ogive.internal.salvage.Losses;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Copy what is intact to a new place, and list what is lost.",
    footer = {
      "",
      "Ends with code 3 if anything is lost. PATH is never changed.",
      "",
      "Example:",
      "  ogive salvage shop shop-rescued"
    })
final class SalvageCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "PATH",
      description = "A store, with or without its manifest; a RocksDB directory; or a table.")
  Path path;

  @Parameters(index = "1", paramLabel = "OUT", description = "The new Ogive store or table.")
  Path out;

  @Mixin WalDirFlag walDir;

  @Override
  int run(Terminal terminal) throws IOException {
    long keys;
    Losses losses;
    try (Progress progress = terminal.progress("Copying", -1)) {
      Salvage salvage = new Salvage(path, out, progress);
      keys = salvage.run(walDir.openerFor(path, terminal));
      losses = salvage.losses();
    }
    losses.warnings().forEach(warning -> terminal.note("warning: " + warning + "."));
    losses.lost().forEach(loss -> terminal.println("Lost from " + loss));
    terminal.println("Copied " + Units.count(keys, "key") + " to " + out);
    return losses.lost().isEmpty() ? ExitCode.OK : ExitCode.DAMAGED;
  }
}
