package dev.ogive.cli.command;

import dev.ogive.cli.data.Editor;
import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.terminal.Terminal;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Set a key's value.",
    footer = {
      "",
      "Examples:",
      "  ogive put shop sku/1042 kettle",
      "  ogive put fresh 0x00FF 0x01 --hex --create_if_missing"
    })
final class PutCommand extends KeyCommand {
  @Parameters(index = "2", paramLabel = "VALUE", description = "It may be empty.")
  String value;

  @Option(
      names = {"--create_if_missing", "--create-if-missing"},
      description = "Make an Ogive store if there is none.")
  boolean create;

  @Override
  int run(Terminal terminal) throws IOException {
    byte[] keyBytes = types.key(key);
    byte[] valueBytes = types.value(value);
    if (!create && PathKind.isVacant(path)) {
      throw new BadInputException(
          "There is no store at " + path + ". Make one with --create_if_missing");
    }
    try (Editor editor = Editor.open(path, create, walDir.openerFor(path, terminal))) {
      editor.put(family.name(), keyBytes, valueBytes);
    }
    return done(terminal);
  }
}
