package dev.ogive.cli.command;

import dev.ogive.cli.data.Outputs;
import dev.ogive.cli.inspect.FactsOutput;
import dev.ogive.cli.inspect.Inspection;
import dev.ogive.cli.report.HtmlReport;
import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Describe sections, levels, model and filter; for RocksDB, also what Ogive would save.",
    footer = {
      "",
      "Examples:",
      "  ogive inspect shop",
      "  ogive inspect shop --json | jq .filter.bitsPerKey",
      "  ogive inspect rocks/000012.sst --html report.html"
    })
final class InspectCommand extends Subcommand {
  @Parameters(
      paramLabel = "PATH",
      description = "A store, a RocksDB directory, or a table of either.")
  Path path;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Option(names = "--html", paramLabel = "FILE", description = "Write a page with charts.")
  @Nullable Path html;

  @Mixin NonKeysFlag nonKeys;
  @Mixin KeyTypeFlags types;
  @Mixin WalDirFlag walDir;

  @Override
  int run(Terminal terminal) throws IOException {
    if (html != null) {
      checkReplaceable(html);
    }
    List<byte[]> absent = nonKeys.read(terminal, types.givenKeyType(), null);
    Inspection inspection = Inspection.of(path, absent, walDir.openerFor(path, terminal), terminal);
    if (html != null) {
      Files.writeString(html, HtmlReport.of(inspection));
      terminal.note("Wrote " + html);
    }
    if (json) {
      FactsOutput.printJson(inspection.facts(), terminal);
    } else if (html == null) {
      FactsOutput.printText(inspection.facts(), terminal);
    }
    return ExitCode.OK;
  }

  /** Only a page is overwritten, so that swapping the arguments cannot destroy a table. */
  private void checkReplaceable(Path file) throws IOException {
    Outputs.requireApart(path, file, ".html");
    if (nonKeys.file != null) {
      Outputs.requireApart(Path.of(nonKeys.file), file, ".html");
    }
    if (Files.isRegularFile(file) && !file.toRealPath().toString().matches("(?is).*\\.html?")) {
      try (InputStream in = Files.newInputStream(file)) {
        int first = in.read();
        if (first >= 0 && first != '<') {
          throw new BadInputException(file + " exists and is not a page, so it is not overwritten");
        }
      }
    }
  }
}
