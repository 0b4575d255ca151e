package dev.ogive.cli.command;

import dev.ogive.cli.terminal.Terminal;
import picocli.CommandLine.Command;

@Command(
    description = "Print a range of entries as `key : value`.",
    footer = {
      "",
      "Examples:",
      "  ogive scan shop --prefix sku/ --max_keys 10",
      "  ogive scan events --key-type u64 --from 1700000000 --reverse"
    })
final class ScanCommand extends RangeCommand {
  @Override
  void print(Terminal terminal, byte[] key, byte[] value) {
    TypeFlags.print(terminal, types.keys(), key);
    terminal.write(new byte[] {' ', ':', ' '});
    TypeFlags.print(terminal, types.values(), value);
  }

  @Override
  boolean printsCount() {
    return false;
  }
}
