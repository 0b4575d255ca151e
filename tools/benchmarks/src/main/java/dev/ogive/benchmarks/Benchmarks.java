package dev.ogive.benchmarks;

import dev.ogive.benchmarks.filters.FilterSuite;
import dev.ogive.benchmarks.paper.PaperSuite;
import dev.ogive.benchmarks.plugin.PluginSuite;
import dev.ogive.benchmarks.reads.ReadSuite;
import dev.ogive.benchmarks.writes.WriteSuite;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Runs one suite, which prints its figures as Markdown. */
@Command(
    name = "tools/benchmarks/run",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    showDefaultValues = true,
    subcommands = {
      ReadSuite.class,
      WriteSuite.class,
      FilterSuite.class,
      PaperSuite.class,
      PluginSuite.class,
    })
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmarks()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }
}
