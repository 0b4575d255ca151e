package dev.ogive.cli.command;

import static java.util.Objects.requireNonNull;

import dev.ogive.cli.data.Editor;
import dev.ogive.cli.data.Outputs;
import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Make a consistent copy, with hard links where it can.",
    footer = {"", "Example:", "  ogive checkpoint shop backups/shop-monday"})
final class CheckpointCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "PATH",
      description = "An Ogive store or a RocksDB directory.")
  Path path;

  @Parameters(index = "1", arity = "0..1", paramLabel = "OUT", description = "A new directory.")
  @Nullable Path out;

  @Option(
      names = {"--checkpoint_dir", "--checkpoint-dir"},
      paramLabel = "OUT",
      description = "The same, as ldb names it.")
  @Nullable Path flagged;

  @Mixin WalDirFlag walDir;

  @Override
  int run(Terminal terminal) throws IOException {
    if ((out == null) == (flagged == null)) {
      throw new BadInputException("Name one directory for the checkpoint");
    }
    PathKind.of(path);
    Path target = Outputs.requireFreeTarget(path, requireNonNull(out == null ? flagged : out));
    try (Editor editor = Editor.open(path, false, walDir.openerFor(path, terminal))) {
      editor.checkpoint(target);
    }
    return done(terminal);
  }
}
