package dev.ogive.cli.command;

import dev.ogive.cli.inspect.Explanation;
import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.DataType;
import dev.ogive.cli.text.Escapes;
import dev.ogive.cli.text.Units;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(
    description = "Show one look-up step by step.",
    footer = {"", "Example:", "  ogive explain events 1700000042 --key-type u64"})
final class ExplainCommand extends KeyCommand {
  @Override
  int run(Terminal terminal) throws IOException {
    byte[] value =
        new Explanation(terminal, types.key(key))
            .explain(path, family.name(), walDir.openerFor(path, terminal));
    if (value == null) {
      terminal.println("\nResult: absent");
      return ExitCode.OK;
    }
    boolean number = types.values() == DataType.U64 || types.values() == DataType.I64;
    terminal.println(
        "\nResult: "
            + (number && value.length == Long.BYTES
                ? types.values().format(value)
                : Escapes.show(value))
            + ", "
            + Units.bytes(value.length));
    return ExitCode.OK;
  }
}
