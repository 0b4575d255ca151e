package dev.ogive.cli.command;

import dev.ogive.cli.data.Editor;
import dev.ogive.cli.terminal.Terminal;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(
    description = "Delete a key.",
    footer = {"", "Example:", "  ogive delete shop sku/1042"})
final class DeleteCommand extends KeyCommand {
  @Override
  int run(Terminal terminal) throws IOException {
    byte[] keyBytes = types.key(key);
    try (Editor editor = Editor.open(path, false, walDir.openerFor(path, terminal))) {
      editor.delete(family.name(), keyBytes);
    }
    return done(terminal);
  }
}
