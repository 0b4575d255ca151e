package dev.ogive.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.cli.data.TableFile;
import dev.ogive.cli.data.Version;
import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.DataType;
import dev.ogive.cli.text.DumpLine;
import dev.ogive.cli.text.Escapes;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Print entries as `key ==> value`, for ogive load or ldb load.",
    footer = {
      "",
      "Examples:",
      "  ogive dump shop --hex | ldb --db=copy --create_if_missing load --hex",
      "  ogive dump rocks/000012.sst --versions"
    })
final class DumpCommand extends RangeCommand {
  @Option(
      names = "--versions",
      description = "For one table: every version and deletion, as sst_dump prints them.")
  boolean versions;

  @Override
  int run(Terminal terminal) throws IOException {
    if (!versions) {
      return super.run(terminal);
    }
    try (TableFile file = TableFile.open(path)) {
      file.scan(range(), version -> take(() -> terminal.println(describe(version))));
    }
    finish(terminal);
    return ExitCode.OK;
  }

  private String describe(Version version) {
    return "'"
        + spell(types.keys(), version.key())
        + "' seq:"
        + version.sequence()
        + ", type:"
        + version.kind().code()
        + (noValue ? "" : " => " + spell(types.values(), version.value()));
  }

  private static String spell(DataType type, byte[] bytes) {
    return switch (type) {
      case TEXT -> Escapes.escape(bytes);
      case HEX -> Escapes.hex(bytes).substring(2);
      default -> type.format(bytes);
    };
  }

  @Override
  void print(Terminal terminal, byte[] key, byte[] value) {
    terminal.write(DumpLine.format(key, types.keys(), value, types.values()).getBytes(UTF_8));
  }

  @Override
  boolean printsCount() {
    return true;
  }
}
