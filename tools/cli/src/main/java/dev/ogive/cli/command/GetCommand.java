package dev.ogive.cli.command;

import dev.ogive.cli.data.EntrySource;
import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Escapes;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(
    description = "Print a key's value.",
    footer = {"", "Examples:", "  ogive get shop sku/1042", "  ogive get rocks 0x6B31 --hex"})
final class GetCommand extends KeyCommand {
  @Override
  int run(Terminal terminal) throws IOException {
    byte[] wanted = types.key(key);
    try (EntrySource source = EntrySource.open(path, walDir.openerFor(path, terminal), terminal)) {
      byte[] value = source.get(family.name(), wanted);
      if (value == null) {
        terminal.note("ogive: " + Escapes.show(wanted) + " was not found");
        return ExitCode.NOT_FOUND;
      }
      TypeFlags.print(terminal, types.values(), value);
      terminal.println("");
      return ExitCode.OK;
    }
  }
}
